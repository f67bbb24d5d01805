import type { Options } from 'bestmatch';
import { resolveSettings } from '#core/tooling';
import type { Loading } from './check-parameters';
import { checkIn } from './origin';
import { refuseSlips } from './slips';
import { readLayers } from './sources/layers';
import { assemble, mergeLayers, type Statement } from './sources/merge';
import { withStrategies } from './strategies/built-in';

export interface ResolvedConfig {
  readonly options: Options;
  /** What the options were made from. Strategies are there by name. */
  readonly statements: readonly Statement[];
}

export async function resolveConfig(loading: Loading): Promise<ResolvedConfig> {
  const merged = mergeLayers(await readLayers(loading));
  // Slips are checked after the merge, since one that a higher source replaces does no harm.
  for (const { path, value, origin } of merged) {
    checkIn(
      () => origin.name,
      () => refuseSlips(path, value),
    );
  }
  const { stated, loaded } = await withStrategies(merged, loading);
  const options = assemble(loaded);
  checkIn(
    (key) => placesOf(key, loaded),
    () => resolveSettings(options),
  );
  return { options, statements: stated };
}

/** Where `key` was written. For a key that is missing, where the nearest object around it was. */
function placesOf(key: string, statements: readonly Statement[]): string[] {
  const places = statements
    .filter(({ path }) => {
      const [own, wanted] = [`${path.join('.')}.`, `${key}.`];
      return key === '' || own.startsWith(wanted) || wanted.startsWith(own);
    })
    .map(({ origin }) => origin.name);
  if (places.length > 0 || key === '') return places;
  return placesOf(key.slice(0, Math.max(0, key.lastIndexOf('.'))), statements);
}
