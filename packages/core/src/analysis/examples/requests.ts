/*
 * Completes an example path to whole requests, with one for each way in which the routes that fit
 * the path could tell requests apart.
 *
 * It chooses the host, the method, and then each query key and header in turn. After each choice it
 * drops the routes that have failed, so what only those ask for is never varied. Media types and
 * the version come last.
 */
import { hostRule } from '../../conditions/host';
import { COMMON_METHODS, methodRule, takesMethod } from '../../conditions/method';
import { printable, quote } from '../../errors/text';
import type { Pattern } from '../../pattern/pattern';
import { COST } from './budget';
import { withField, type Draft, type RouteInTable } from './draft';
import { patternGraph } from './graph';
import type { PathWalker } from './paths';
import { HOSTS } from './values';
import { varyFields } from './vary-fields';
import { varyMediaTypes } from './vary-media-types';
import { varyVersion, type VersionTexts } from './vary-version';

/** A made-up request, ready for `match` or `explain`. */
export interface ExampleRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}

export function describeExample({ method, url, headers }: ExampleRequest): string {
  const sent = Object.entries(headers).map(([name, value]) => quote(`${name}: ${value}`));
  return printable(`${method} ${url}`) + (sent.length > 0 ? ` with ${sent.join(', ')}` : '');
}

export interface RequestSearch {
  /** The routes that fit the path. */
  readonly routes: readonly RouteInTable[];
  /** Every request must meet the host, method, query and headers of all these routes. */
  readonly required?: readonly RouteInTable[];
  readonly versions: VersionTexts;
  /** Leaves out preflights, a missing body, and Accept headers with several entries. */
  readonly isPlain?: boolean;
}

const NOTHING: ReadonlyMap<string, string> = new Map();
const PREFLIGHT = new Map([
  ['origin', 'https://example.com'],
  ['access-control-request-method', 'GET'],
]);

/** Example requests for one path, plainest first. The work is done as they are asked for. */
export function* exampleRequests(
  path: string,
  { routes, required = [], versions, isPlain = false }: RequestSearch,
  walker: PathWalker,
): Generator<ExampleRequest, void> {
  const isWanted = ({ left }: Draft): boolean =>
    left.length > 0 && required.every((one) => left.includes(one));
  walker.budget.spend(COST.lookup * routes.length);
  for (const withHost of varyHost([...required, ...routes], required, walker)) {
    for (const withMethod of varyMethod(withHost, isPlain).filter(isWanted)) {
      for (const withFields of varyFields(withMethod, isWanted, walker)) {
        for (const withTypes of varyMediaTypes(withFields, isPlain)) {
          for (const { method, query, headers, left } of varyVersion(
            withTypes,
            versions,
            walker.doubts,
          )) {
            walker.budget.spend(COST.example + COST.candidate * left.length);
            const url = query.size > 0 ? `${path}?${new URLSearchParams([...query])}` : path;
            yield { method, url, headers: Object.fromEntries(headers) };
          }
        }
      }
    }
  }
}

/** A request without a host stands for all the hosts that no pattern fits. */
function* varyHost(
  routes: readonly RouteInTable[],
  required: readonly RouteInTable[],
  walker: PathWalker,
): Generator<Draft> {
  const hostsOf = ({ route }: RouteInTable): readonly Pattern[] =>
    route.conditions.of(hostRule) ?? [];
  const anyHost = routes.filter((one) => hostsOf(one).length === 0);
  const draft = { method: '', query: NOTHING, headers: NOTHING, left: anyHost };
  yield draft;
  if (anyHost.length === routes.length) return;

  const byPattern = new Map<Pattern, RouteInTable[]>();
  for (const one of routes) {
    for (const host of hostsOf(one))
      if (!byPattern.get(host)?.push(one)) byPattern.set(host, [one]);
  }
  const graphs = [...byPattern.keys()].flatMap((pattern) => patternGraph(pattern, pattern));
  const needed = required.map(hostsOf).flatMap((hosts) => (hosts.length === 1 ? hosts : []));
  for (const { values, items } of walker.examples(graphs, HOSTS, needed)) {
    const fitting = new Set([...items].flatMap((host) => byPattern.get(host)!));
    yield {
      ...withField(draft, 'headers', 'host', values.join('.')),
      left: [...fitting, ...anyHost],
    };
  }
}

/**
 * Tries each listed method, one unlisted method, and OPTIONS. The unlisted one stands for all the
 * others. HEAD goes where GET goes, unless a route lists it.
 */
function varyMethod(draft: Draft, isPlain: boolean): Draft[] {
  const listed = new Set(draft.left.flatMap(({ route }) => route.mapping.method));
  let unlisted =
    COMMON_METHODS.find((one) => !listed.has(one) && one !== 'HEAD' && one !== 'OPTIONS') ??
    'PURGE';
  while (listed.has(unlisted)) unlisted += 'X';
  return [...new Set([...listed, unlisted, 'OPTIONS'])].flatMap((method) => {
    const left = draft.left.filter(({ route }) => {
      const { listed: own, takesOptions } = route.conditions.of(methodRule)!;
      return own.length > 0 ? takesMethod(own, method) : takesOptions || method !== 'OPTIONS';
    });
    const ordinary = { ...draft, method, left };
    const hasWaiver =
      method === 'OPTIONS' && left.some(({ route }) => !route.conditions.methodOnly);
    if (isPlain || !hasWaiver) return ordinary;
    return [ordinary, { ...ordinary, headers: new Map([...draft.headers, ...PREFLIGHT]) }];
  });
}
