import { checkOption } from '../errors/check';
import type { Options } from '../types/options';
import { resolveSettings, type Settings } from '../options/settings';

/**
 * Settings for an adapter. An option that the user left out comes from the framework's `defaults`, and
 * `profiles` from `BESTMATCH_PROFILES`. The adapter checks its `ownKeys` itself.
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
