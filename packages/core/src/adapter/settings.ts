/*
 * This folder has the rules that all adapters share and that a bare table has no use for: what to
 * do with a miss, which headers a response gets, and what start-up reports. `../adapter.ts` lists
 * them.
 *
 * Invariant: nothing here knows a framework. Each function takes and gives plain values.
 */
import { checkOption } from '../errors/check';
import type { Options } from '../types/options';
import { resolveSettings, type Settings } from '../options/settings';

/**
 * Settings for an adapter. An option that the user left out comes from the framework's `defaults`,
 * and `profiles` from `BESTMATCH_PROFILES`. The adapter checks its `ownKeys` itself.
 */
export function adapterSettings(
  given: unknown = {},
  defaults: Options = {},
  ownKeys: readonly string[] = [],
): Settings {
  const listed = (process.env.BESTMATCH_PROFILES ?? '').split(/[\s,;]+/).filter(Boolean);
  const stated = Object.entries(checkOption.object('', given)).filter(([, v]) => v !== undefined);
  const profiles = listed.length > 0 ? listed : undefined;
  const options = { profiles, ...defaults, ...Object.fromEntries(stated) };
  return resolveSettings(options, ownKeys);
}
