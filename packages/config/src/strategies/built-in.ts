import { asList } from '#core/tooling';
import type { Loading } from '../check-parameters';
import { errorIn } from '../origin';
import type { Statement } from '../sources/merge';
import { loadInterceptors } from './interceptors';
import { loadKind } from './load-kind';
import { namedStrategies, type NamedStrategy } from './named';

const keyOf = ({ path }: Statement): string => path.join('.');
const isComparator = (statement: Statement): boolean =>
  ['comparator', 'strategies.comparator'].includes(keyOf(statement));
const isInterceptors = ({ path }: Statement): boolean => path[0] === 'interceptors';

/**
 * Turns the built-in kinds of strategy into options. `stated` has the statements that are in
 * effect, as they were written. `loaded` has only options, with functions in place of the names of
 * modules.
 */
export async function withStrategies(
  statements: readonly Statement[],
  loading: Loading,
): Promise<{ stated: Statement[]; loaded: Statement[] }> {
  const named = namedStrategies(statements);
  const comparator = await chooseComparator(statements, named.get('comparator') ?? [], loading);
  const resolvers = await loadKind(named.get('versionResolvers') ?? [], loading);

  const stated = statements.filter((one) => !isComparator(one) || one === comparator?.stated);
  const loaded = stated.filter(
    (one) => one.path[0] !== 'strategies' && !isComparator(one) && !isInterceptors(one),
  );
  if (comparator) loaded.push(comparator.loaded);
  const interceptors = stated.filter(isInterceptors);
  if (interceptors.length > 0) loaded.push(await loadInterceptors(interceptors, loading));

  // A `versioning` that is no object is a mistake. It is left as it is, for the core to refuse.
  if (resolvers[0] && !loaded.some((one) => keyOf(one) === 'versioning')) {
    const from = loaded.find((one) => keyOf(one) === 'versioning.from');
    loaded.push({
      path: ['versioning', 'from'],
      value: [...asList(from?.value), ...resolvers.map(({ strategy }) => strategy)],
      origin: from?.origin ?? resolvers[0].named.origin,
    });
  }
  return { stated, loaded };
}

/**
 * Chooses between `comparator` and `strategies.comparator`. The one in the higher layer wins, but a
 * strategy that fails to load is passed over.
 */
async function chooseComparator(
  statements: readonly Statement[],
  modules: readonly NamedStrategy[],
  loading: Loading,
): Promise<{ stated: Statement; loaded: Statement } | undefined> {
  const highestFirst = statements.filter(isComparator).reverse();
  for (const stated of highestFirst) {
    const { origin, path } = stated;
    if (highestFirst.some((other) => other !== stated && other.origin === origin)) {
      const message = "Both 'comparator' and 'strategies.comparator' are set. Keep one of them.";
      throw errorIn(origin.name, message, { key: 'comparator' });
    }
    if (path[0] === 'comparator') return { stated, loaded: stated };
    const own = modules.filter((named) => named.origin === origin);
    const [found] = await loadKind(own, loading);
    if (found) return { stated, loaded: { path: ['comparator'], value: found.strategy, origin } };
  }
  return undefined;
}
