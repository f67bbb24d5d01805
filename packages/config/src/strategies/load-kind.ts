/*
 * Loads strategies. A strategy is a part that a module supplies, and its kind is the key under
 * `strategies` that names the module. Two kinds are built in and become options (`built-in.ts`).
 *
 * Within a kind a module loads once, and a failure stops the load unless `onLoadError` takes it.
 */
import { BestmatchError } from 'bestmatch';
import { quote } from '#core/tooling';
import type { Loading } from '../check-parameters';
import { importExports } from '../modules/import';
import { resolveModule } from '../modules/resolve';
import { errorIn, reasonOf } from '../origin';
import type { NamedStrategy } from './named';

export interface LoadedStrategy {
  readonly named: NamedStrategy;
  readonly strategy: unknown;
}

interface StrategyModule {
  readonly named: NamedStrategy;
  readonly order: number;
  readonly make: () => unknown;
}

/**
 * Loads each module once, even if it has several names. The result is sorted by `order`, and each
 * `create` is called in that order.
 */
export async function loadKind(
  list: readonly NamedStrategy[],
  loading: Loading,
): Promise<LoadedStrategy[]> {
  const tried = new Set<string>();
  const isNew = (id: string): boolean => !tried.has(id) && Boolean(tried.add(id));

  const modules: StrategyModule[] = [];
  for (const named of list) {
    const { name, origin, key } = named;
    if (!isNew(`${name} from ${origin.folder}`)) continue;
    await reportingFailure(named, loading, async () => {
      const file = await resolveModule(name, origin, key);
      if (isNew(file)) modules.push(await attempt(named, () => importModule(named, file, loading)));
    });
  }

  const loaded: LoadedStrategy[] = [];
  for (const { named, make } of modules.sort((a, b) => a.order - b.order)) {
    await reportingFailure(named, loading, async () => {
      loaded.push(await attempt(named, async () => checkStrategy(named, await make())));
    });
  }
  return loaded;
}

async function importModule(
  named: NamedStrategy,
  file: string,
  { context, skipsCreate }: Loading,
): Promise<StrategyModule> {
  const exported = await importExports(file);
  const { create, order = 0 } = exported;
  if (typeof order !== 'number' || Number.isNaN(order)) {
    throw new TypeError(`Its 'order' cannot be ${quote(order)}. Export a number`);
  }
  if (create === undefined) return { named, order, make: () => exported.default };
  if (typeof create !== 'function') {
    throw new TypeError(`Its 'create' cannot be ${quote(create)}. Export a function`);
  }
  return { named, order, make: () => (skipsCreate ? create : create.call(exported, context)) };
}

function checkStrategy(named: NamedStrategy, strategy: unknown): LoadedStrategy {
  if (named.isFunction ? typeof strategy === 'function' : strategy !== undefined) {
    return { named, strategy };
  }
  const wanted = named.isFunction ? 'a function' : 'the strategy';
  throw new TypeError(
    `It gives ${quote(strategy)}. Make ${wanted} its default export, or return it from 'create'`,
  );
}

async function attempt<Result>(
  { key, name, origin }: NamedStrategy,
  step: () => Promise<Result>,
): Promise<Result> {
  try {
    return await step();
  } catch (cause) {
    const message = `The module ${quote(name)} of ${quote(key)} failed to load. ${reasonOf(cause)}`;
    throw errorIn(origin.name, message, { code: 'BESTMATCH_LOAD_FAILED', key, cause });
  }
}

async function reportingFailure(
  { name }: NamedStrategy,
  { onLoadError }: Loading,
  step: () => Promise<void>,
): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (!onLoadError || !(error instanceof BestmatchError)) throw error;
    await onLoadError(error, name);
  }
}
