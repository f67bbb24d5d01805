/* The least that a request must send to meet the conditions of one route. */
import { consumesRule } from '../../conditions/consumes';
import { headersRule, queryRule, type Expression } from '../../conditions/expression';
import { hostRule } from '../../conditions/host';
import { COMMON_METHODS, methodRule } from '../../conditions/method';
import { includes, parseMediaType } from '../../http/media-type';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import { typeIn } from './media-types';
import { exampleOf } from './paths';

/** The parts of a request, besides its method and path, that conditions look at. */
export interface ConditionValues {
  readonly query: ReadonlyMap<string, string>;
  readonly headers: Readonly<Record<string, string>>;
}

const NOTHING_ASKED: readonly ConditionValues[] = [{ query: new Map(), headers: {} }];
/** Content types to try on a route with a negated type, such as `consumes: '!text/plain'`. */
const SPARE_TYPES = ['application/octet-stream', 'text/plain'];

/** The methods that a route lists, or the common ones that it takes if it lists none. */
export function methodsOf({ conditions }: TableRoute): readonly string[] {
  const { listed, takesOptions } = conditions.of(methodRule)!;
  if (listed.length > 0) return listed;
  return COMMON_METHODS.filter((method) => takesOptions || method !== 'OPTIONS');
}

/**
 * Queries and headers that meet a route's conditions: one set for each of its hosts and media
 * types. The list is empty if the conditions contradict each other.
 */
export function plainConditions(route: TableRoute, settings: Settings): readonly ConditionValues[] {
  const { conditions, mapping } = route;
  if (conditions.versionAtMost) return NOTHING_ASKED;
  const [query, headers] = [queryRule, headersRule].map((rule) => satisfy(conditions.of(rule)));
  if (!query || !headers) return [];
  let all: ConditionValues[] = [{ query, headers: Object.fromEntries(headers) }];
  const varyBy = (name: string, values: readonly string[]): ConditionValues[] =>
    all.flatMap((one) =>
      [...new Set(values)].map((value) => ({ ...one, headers: { [name]: value, ...one.headers } })),
    );

  const hosts = conditions.of(hostRule);
  if (hosts)
    all = varyBy(
      'host',
      hosts.flatMap((host) => exampleOf(host)?.join('.') ?? []),
    );
  const consumed = conditions.of(consumesRule);
  if (consumed) {
    const types = consumed.flatMap(({ range, negated }) => (negated ? SPARE_TYPES : typeIn(range)));
    all = varyBy('content-type', types);
  }

  const produced = mapping.produces.flatMap((text) =>
    text[0] === '!' ? [] : parseMediaType(text)!,
  );
  const { ignoreAcceptHeader, parameter, extensions } = settings.negotiation;
  if (!ignoreAcceptHeader) return [...varyBy('accept', produced.map(typeIn)), ...all];
  if (parameter === undefined) return all;
  const asking = [...extensions]
    .filter(([, known]) => known && produced.some((type) => includes(type, known)))
    .flatMap(([name]) =>
      all.map((one) => ({ ...one, query: new Map([[parameter, name], ...one.query]) })),
    );
  return [...asking, ...all];
}

/** Values under which all the expressions hold. */
function satisfy(expressions: readonly Expression[] = []): Map<string, string> | undefined {
  const values = new Map<string, string>();
  for (const { name, negated } of expressions) {
    if (negated) continue;
    const same = expressions.filter((other) => other.name === name);
    let spare = 1;
    while (same.some(({ value }) => value === String(spare))) spare++;
    const named = same.find((other) => !other.negated && other.value !== undefined);
    values.set(name, named?.value ?? String(spare));
  }
  const holds = ({ name, value, negated }: Expression): boolean =>
    (value === undefined ? values.has(name) : values.get(name) === value) !== negated;
  return expressions.every(holds) ? values : undefined;
}
