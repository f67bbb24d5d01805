import { asList, isRecord, listOf } from '#core/tooling';
import type { Loading } from '../check-parameters';
import type { Origin } from '../origin';
import type { Statement } from '../sources/merge';
import { loadKind } from './load-kind';

/**
 * Joins the interceptors of all layers in one statement, the lowest layer's first. Where `handler`
 * or `when` names a module, that module's function takes the place of the name.
 */
export async function loadInterceptors(
  statements: readonly Statement[],
  loading: Loading,
): Promise<Statement> {
  // An interceptor may be a guard, so `onLoadError` cannot leave one out.
  const strictly = { ...loading, onLoadError: undefined };
  const interceptors: unknown[] = [];
  for (const { value, origin } of statements) {
    for (const given of asList(value)) {
      interceptors.push(isRecord(given) ? await withFunctions(given, origin, strictly) : given);
    }
  }
  const places = statements.map(({ origin }) => origin.name);
  const origin = { name: listOf(places, 'and'), folder: loading.cwd };
  return { path: ['interceptors'], value: interceptors, origin };
}

async function withFunctions(
  given: Record<string, unknown>,
  origin: Origin,
  loading: Loading,
): Promise<Record<string, unknown>> {
  const interceptor = { ...given };
  for (const field of ['when', 'handler']) {
    const name = given[field];
    if (typeof name !== 'string') continue;
    const named = { key: `interceptors.${field}`, isFunction: true, name, origin };
    const [loaded] = await loadKind([named], loading);
    interceptor[field] = loaded?.strategy;
  }
  return interceptor;
}
