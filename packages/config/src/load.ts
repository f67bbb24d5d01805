/*
 * Options from outside the code. `sources/` reads files and variables as layers and merges them,
 * `strategies/` loads the modules that they name, and the core checks the result.
 *
 * Whether an option is valid is for the core to say. This package only reads text as it was meant
 * (`shape.ts`, `typed-text.ts`), or refuses it with the place where it was written (`slips.ts`).
 */
import type { Options } from 'bestmatch';
import { checkParameter, checkParameters } from './check-parameters';
import type { LoadParameters } from './parameters';
import { resolveConfig } from './resolve-config';
import { readLayers } from './sources/layers';
import { mergeLayers } from './sources/merge';
import { loadKind } from './strategies/load-kind';
import { namedStrategies } from './strategies/named';

/**
 * Reads options from a config file, `BESTMATCH_*` variables and `overrides`, each beating the one
 * before, and checks them. `docs/config.md` has the rules.
 *
 * @example
 * const api = router(await loadOptions());
 */
export async function loadOptions(parameters?: LoadParameters): Promise<Options> {
  return (await resolveConfig(checkParameters(parameters))).options;
}

/**
 * Loads the modules that the config names under `strategies[kind]`, each once, sorted by `order`.
 *
 * @example
 * const auditors = await loadStrategies<Auditor>('auditors', { context: { db } });
 */
export async function loadStrategies<Strategy = unknown>(
  kind: string,
  parameters?: LoadParameters,
): Promise<Strategy[]> {
  checkParameter.text('kind', kind, 'auditors');
  const loading = checkParameters(parameters);
  const named = namedStrategies(mergeLayers(await readLayers(loading)));
  const loaded = await loadKind(named.get(kind) ?? [], loading);
  return loaded.map(({ strategy }) => strategy as Strategy);
}
