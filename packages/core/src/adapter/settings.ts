import { checkOption } from '../errors/check';
import type { Options } from '../options/options';
import { resolveSettings, type Settings } from '../options/settings';
import { currentInspection } from '../table/inspection';

/**
 * Settings for an adapter. An option that the user left out comes from the host's `defaults`, and
 * `profiles` from `BESTMATCH_PROFILES`. The adapter checks its `ownKeys` itself.
 */
export function adapterSettings(
  given: unknown = {},
  defaults: Options = {},
  ownKeys: readonly string[] = [],
): Settings {
  const listed = (process.env.BESTMATCH_PROFILES ?? '').split(/[\s,]+/).filter(Boolean);
  const stated = Object.entries(checkOption.object('', given)).filter(([, v]) => v !== undefined);
  const profiles = listed.length > 0 ? listed : undefined;
  const options = { profiles, ...defaults, ...Object.fromEntries(stated) };
  const settings = resolveSettings(options, ownKeys);
  // An app may skip the checks at start-up because it leaves them to the command.
  return currentInspection() ? { ...settings, onConflict: 'warn' } : settings;
}
