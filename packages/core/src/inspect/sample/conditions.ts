import { consumesRule } from '../../conditions/consumes';
import { headersRule, queryRule, type Expression } from '../../conditions/expression';
import { hostRule } from '../../conditions/host';
import { COMMON_METHODS, methodRule } from '../../conditions/method';
import { producesRule } from '../../conditions/produces';
import type { Rule } from '../../conditions/rule';
import type { Settings } from '../../options/settings';
import { includes, normalizeMediaType, type MediaType } from '../../http/media-type';
import type { TableRoute } from '../../mapping/route';
import { samplePaths } from './path';

/** The parts of a request, besides its method and path, that conditions look at. */
export interface ConditionSample {
  readonly query: ReadonlyMap<string, string>;
  readonly headers: Readonly<Record<string, string>>;
}

export type OneOrTwo = readonly [TableRoute] | readonly [TableRoute, TableRoute];

const NOTHING_ASKED: readonly ConditionSample[] = [{ query: new Map(), headers: {} }];
const MOST_HOSTS = 3;
/** For a query key or a header that only has to be there. */
const SPARE_VALUES = [1, 9173];
/** For a route that refuses some types and names none. */
const SPARE_TYPES = ['application/octet-stream', 'text/plain'];

/** The methods that a route lists, or the common ones that it takes if it lists none. */
export function methodsOf({ conditions }: TableRoute): readonly string[] {
  const { listed, takesOptions } = conditions.of(methodRule)!;
  if (listed.length > 0) return listed;
  return COMMON_METHODS.filter((method) => takesOptions || method !== 'OPTIONS');
}

/**
 * Queries and headers that may meet the host, query, header and media type conditions of all the
 * routes, and send little else. Where they cannot be met together, there are none.
 */
export function sampleConditions(routes: OneOrTwo, settings: Settings): readonly ConditionSample[] {
  if (routes.every(({ conditions }) => conditions.methodOnly)) return NOTHING_ASKED;
  const valuesOf = <Item>(rule: Rule<readonly Item[]>): (readonly Item[])[] =>
    routes.map(({ conditions }) => conditions.of(rule)).filter((items) => items !== undefined);

  const query = valuesOf(queryRule).flat();
  const required = valuesOf(headersRule).flat();
  // A third route may ask for the first spare value, and so hide a tie between two.
  const leavesValues = [...query, ...required].some((one) => one.value === undefined);
  let samples: ConditionSample[] = [];
  for (const spare of routes.length > 1 && leavesValues ? SPARE_VALUES : SPARE_VALUES.slice(0, 1)) {
    const [parameters, headers] = [satisfy(query, spare), satisfy(required, spare)];
    if (!parameters || !headers) return [];
    samples.push({ query: parameters, headers: Object.fromEntries(headers) });
  }
  const varyBy = (name: string, values: readonly string[]): void => {
    samples = samples.flatMap((sample) =>
      values.map((value) => ({ ...sample, headers: { [name]: value, ...sample.headers } })),
    );
  };

  const [hosts, otherHosts = [undefined]] = valuesOf(hostRule);
  if (hosts) {
    const names = hosts.flatMap((host) =>
      otherHosts.flatMap((other) => [...samplePaths([host, other])].slice(0, MOST_HOSTS)),
    );
    varyBy('host', [...new Set(names.map((labels) => labels.join('.')))]);
  }

  const consumed = valuesOf(consumesRule).flat();
  if (consumed.length > 0) {
    const named = typesToSend(
      routes,
      consumed.filter(({ negated }) => !negated).map(({ range }) => range),
    );
    const spare = consumed.some(({ negated }) => negated) ? SPARE_TYPES : [];
    varyBy('content-type', [...new Set([...named, ...spare])]);
  }

  const produced = valuesOf(producesRule).flat();
  if (produced.length === 0) return samples;
  const unasked = samples;
  const { ignoreAcceptHeader, parameter, extensions } = settings.negotiation;
  if (!ignoreAcceptHeader) varyBy('accept', typesToSend(routes, produced));
  else if (parameter !== undefined) {
    samples = [...extensions]
      .filter(([, known]) => known && produced.some((type) => includes(type, known)))
      .flatMap(([name]) =>
        unasked.map((sample) => ({
          ...sample,
          query: new Map([[parameter, name], ...sample.query]),
        })),
      );
  }
  const needsAccept = samples !== unasked && differInParameters(routes, produced);
  return samples === unasked || needsAccept ? samples : [...samples, ...unasked];
}

/** Values under which all the expressions hold. */
function satisfy(
  expressions: readonly Expression[],
  firstSpare: number,
): Map<string, string> | undefined {
  const values = new Map<string, string>();
  for (const { name, negated } of expressions) {
    if (negated) continue;
    const same = expressions.filter((other) => other.name === name);
    let spare = firstSpare;
    while (same.some(({ value }) => value === String(spare))) spare++;
    const named = same.find((other) => !other.negated && other.value !== undefined);
    values.set(name, named?.value ?? String(spare));
  }
  const holds = ({ name, value, negated }: Expression): boolean =>
    (value === undefined ? values.has(name) : values.get(name) === value) !== negated;
  return expressions.every(holds) ? values : undefined;
}

/** Two routes that differ in a parameter alone are meant for clients that name it. */
function differInParameters(routes: OneOrTwo, types: readonly MediaType[]): boolean {
  const hasOneEssence = types.every(({ essence }) => essence === types[0]!.essence);
  return routes.length > 1 && hasOneEssence && new Set(types.map(concrete)).size > 1;
}

function typesToSend(routes: OneOrTwo, types: readonly MediaType[]): string[] {
  const texts = [...new Set(types.map(concrete))];
  return differInParameters(routes, types) ? texts.filter((text) => text.includes(';')) : texts;
}

/** One type in a range. It keeps the parameters, in which alone two routes may differ. */
function concrete(range: MediaType): string {
  const { type, subtype } = range;
  const essence = `${type === '*' ? 'application' : type}/${subtype.replace('*', 'x')}`;
  return normalizeMediaType({ ...range, essence });
}
