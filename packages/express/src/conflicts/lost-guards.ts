import {
  compare,
  describeWithLocation,
  escapeSegment,
  variantsOf,
  ParsedRequest,
  joinPaths,
  methodsOf,
  parse,
  quote,
  samplePaths,
  CRITERIA,
  type Engine,
  type Variant,
  type Pattern,
  type Settings,
  type TableRoute,
} from '#core/adapter';
import { Subject } from '../routes/mount-path';
import type { Registry } from '../routes/registry';
import { fitAll, fitMount, type Endpoint, type Middleware } from '../routes/stops';

type Route = TableRoute<Endpoint>;

const AS_WRITTEN = { suffixPatternMatch: false, trailingSlashMatch: false };
const BY_ORDER_AND_PATH = CRITERIA.filter(({ name }) => name === 'order' || name === 'path');
/** A handler that declares this many parameters has `next` among them. */
const TAKES_NEXT = 3;

/** Something that may have been written to guard the routes added after it. */
interface Guard {
  readonly name: string;
  readonly position: number;
  covers(subject: Subject): boolean;
}

/** An open route whose last handler takes `next`, such as `get('/admin/**', auth)`. */
interface GuardRoute extends Guard {
  readonly route: Route;
  readonly variants: readonly Variant[];
}

/** One message for each guard that some routes have left, though they were added after it. */
export function findLostGuards({ engine, middleware, settings }: Registry): string[] {
  const guardRoutes = engine.routes.flatMap(asGuardRoute);
  const moves = engine.routes.flatMap((route) => movesOf(route, settings));
  const guards = moves.length > 0 ? [...middleware.flatMap(asGuard), ...guardRoutes] : [];
  return [
    ...guards.flatMap((guard) => leftByPrefix(guard, moves)),
    ...guardRoutes.flatMap((guard) => leftByRank(guard, engine)),
  ];
}

function asGuard(stop: Middleware): Guard[] {
  // A group's middleware follows its routes.
  if (stop.kind === 'everywhere' || stop.scope.parent) return [];
  const name = `${stop.kind === 'all' ? 'all' : 'use'}(${quote(String(stop.layer.rawPath))})`;
  const covers = (subject: Subject): boolean =>
    stop.kind === 'all'
      ? fitAll(stop.variants.member, subject) !== undefined
      : fitMount(stop.paths.member, subject, 'escaped') !== undefined;
  return [{ name, position: stop.position, covers }];
}

function asGuardRoute(route: Route): GuardRoute[] {
  const open = route.patterns.filter(({ pattern }) => pattern.open);
  if (open.length === 0 || !passesOn(route)) return [];
  const variants = open.flatMap((written) => variantsOf(written, AS_WRITTEN));
  const covers = (subject: Subject): boolean => fitAll(variants, subject) !== undefined;
  const { position } = route.handler;
  return [{ name: describeWithLocation(route), position, covers, route, variants }];
}

function leftByPrefix(guard: Guard, moves: readonly Move[]): string[] {
  const lost = moves.filter(
    ({ route, from, to }) =>
      guard.position < route.handler.position && guard.covers(from) && !guard.covers(to),
  );
  if (lost.length === 0) return [];
  return [
    `The prefix ${quote(lost[0]!.prefix)} moves ${named(lost.map(({ route }) => route))} ` +
      `from under ${guard.name}. Give that the prefixed path too, or put it in a group with its routes.`,
  ];
}

function leftByRank(guard: GuardRoute, engine: Engine<Endpoint>): string[] {
  const lost = engine.routes.filter(
    (route) => guard.position < route.handler.position && outranks(route, guard, engine),
  );
  if (lost.length === 0) return [];
  return [
    `${guard.name} looks like a guard, but ${named(lost)} will run first, being more specific. ` +
      'Write it with use() or all(). If it guards nothing, add it last.',
  ];
}

function outranks(route: Route, guard: GuardRoute, engine: Engine<Endpoint>): boolean {
  const { settings } = engine;
  const guarded = methodsOf(guard.route);
  const method = methodsOf(route).find(
    (one) => guarded.includes(one) || (one === 'HEAD' && guarded.includes('GET')),
  );
  if (method === undefined) return false;

  return route.patterns.some(({ pattern }) => {
    const url = sharedPath(pattern, guard.variants, settings);
    if (url === undefined) return false;
    const request = new ParsedRequest({ method, url }, settings);
    const { candidates } = engine.candidatesFor(request);
    const [a, b] = [route, guard.route].map((one) => candidates.find((c) => c.route === one));
    if (!a || !b) return false;
    if (a.conditions.methodOnly && b.conditions.methodOnly) return compare(a, b, request) < 0;
    // The sample meets no conditions. One that did would favour the route that has them.
    const verdict = compare(a, b, request, BY_ORDER_AND_PATH);
    return verdict < 0 || (verdict === 0 && b.conditions.methodOnly);
  });
}

interface Move {
  readonly route: Route;
  readonly prefix: string;
  /** One of the route's paths, without the prefix and with it. */
  readonly from: Subject;
  readonly to: Subject;
}

function movesOf(route: Route, settings: Settings): Move[] {
  const { contextPath, prefixes, grammar } = settings;
  const { mapping } = route;
  const prefix = prefixes.find(({ path, applies }) => {
    const leading = joinPaths(contextPath, path);
    if (!mapping.path.every((full) => `${full}/`.startsWith(`${leading}/`))) return false;
    return applies({
      ...mapping,
      path: mapping.path.map((full) => full.slice(leading.length) || '/'),
    });
  })?.path;
  if (prefix === undefined) return [];

  const [start, length] = [contextPath, prefix].map((path) => parse(path, grammar).segments.length);
  return route.patterns.flatMap(({ pattern }) => {
    const [values] = samplePaths([pattern]);
    if (!values) return [];
    const from = subjectOf(values.toSpliced(start!, length!), settings);
    return [{ route, prefix, from, to: subjectOf(values, settings) }];
  });
}

function passesOn({ handler, mapping }: Route): boolean {
  const last = handler.layer?.route?.stack.findLast(
    ({ method }) => method === undefined || mapping.method.includes(method.toUpperCase()),
  );
  return last?.handle.length === TAKES_NEXT;
}

function sharedPath(
  pattern: Pattern,
  variants: readonly Variant[],
  settings: Settings,
): string | undefined {
  for (const variant of variants) {
    for (const values of samplePaths([pattern, variant.pattern])) {
      const subject = subjectOf(values, settings);
      if (fitAll([variant], subject)) return subject.text;
    }
  }
  return undefined;
}

function subjectOf(values: readonly string[], settings: Settings): Subject {
  return new Subject(`/${values.map(escapeSegment).join('/')}`, settings);
}

function named(routes: readonly Route[]): string {
  const others = new Set(routes).size - 1;
  return describeWithLocation(routes[0]!) + (others > 0 ? ` and ${others} more` : '');
}
