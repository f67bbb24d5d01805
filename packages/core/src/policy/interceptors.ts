/*
 * This folder has the rules that tie an app's policy to its routes: which interceptors run before a
 * route, and what goes in front of a link. Both adapters carry them out.
 *
 * An *interceptor* is a handler with patterns. Each pattern is compiled into *filters*. A *plan*
 * lists the interceptors of one table for one route at one mount. Most are settled by comparing the
 * filters with the route's patterns. Only the rest look at the path of each request.
 *
 * With `path: '/admin/**'` and `exclude: '/admin/login'`, the route `/admin/users` always gets the
 * interceptor, `/admin/login` and `/shop` never do, and for `/admin/{page}` it depends on the path.
 *
 * Invariant: doubt makes an interceptor run. Where a path can be read in several ways, `path` has
 * to fit one of them, and `exclude` has to fit all.
 */
import { BestmatchError } from '../errors/error';
import { printable, quote } from '../errors/text';
import type { RoutePattern } from '../path/variant';
import type { FullMapping } from '../types/mapping';
import { parseInterceptors, type ParsedInterceptor } from './interceptor';
import type { PathFilter } from './path-filter';
import { RouteReader, type MatchedPath, type Readings, type TableRules } from './readings';

/** What is needed of a route. Every `TableRoute` has this. */
export interface InterceptedRoute {
  readonly mapping: FullMapping;
  readonly patterns: readonly RoutePattern[];
}

/** An interceptor that applies to some or all of the paths of a route. */
export interface PlanStep {
  readonly interceptor: ParsedInterceptor;
  readonly dependsOnPath: boolean;
}

export class InterceptorPlan {
  private readonly fixed: readonly ParsedInterceptor[] | undefined;

  constructor(
    /** The steps in the order listed. An interceptor that never applies to the route has none. */
    readonly steps: readonly PlanStep[],
    private readonly reader: RouteReader,
  ) {
    const isFixed = steps.every(({ dependsOnPath }) => !dependsOnPath);
    this.fixed = isFixed ? steps.map(({ interceptor }) => interceptor) : undefined;
  }

  /** Whether `select` looks at its arguments. */
  get dependsOnPath(): boolean {
    return this.fixed === undefined;
  }

  /**
   * The interceptors to run for a match of the route, in order. `base` is the canonical path that
   * the mounts between the interceptors' table and the route's table took.
   */
  select(match: MatchedPath, base = ''): readonly ParsedInterceptor[] {
    if (this.fixed) return this.fixed;
    const { reader } = this;
    const readings = reader.ofMatch(match, base);
    return this.steps
      .filter(
        ({ interceptor, dependsOnPath }) =>
          !dependsOnPath || !readings || mayApply(interceptor, readings, reader),
      )
      .map(({ interceptor }) => interceptor);
  }
}

interface KnownRoute {
  /** The interceptors that `when` has not ruled out. */
  readonly chosen: readonly ParsedInterceptor[];
  readonly plansByMount: Map<string | undefined, InterceptorPlan>;
}

/** The `interceptors` option of one table. */
export class Interceptors {
  private readonly known = new WeakMap<InterceptedRoute, KnownRoute>();

  constructor(
    readonly list: readonly ParsedInterceptor[],
    readonly rules: TableRules,
  ) {}

  /**
   * The plan for a route of this table, or of a table that is mounted below it. The plan is worked
   * out once. If a `when` throws, so does this.
   *
   * `rules` are the settings of the route's own table. `mount` is what lies between the two tables,
   * in our grammar: `''` for nothing, and `undefined` if it is not known.
   */
  planFor(route: InterceptedRoute, rules: TableRules, mount: string | undefined): InterceptorPlan {
    const { chosen, plansByMount } = this.lookUp(route);
    let plan = plansByMount.get(mount);
    if (!plan) {
      plan = planOf(chosen, route.patterns, this.rules, rules, mount);
      plansByMount.set(mount, plan);
    }
    return plan;
  }

  /** Gives a route the plans of another, where the app wrote the two as one route. */
  treatAs(route: InterceptedRoute, original: InterceptedRoute): void {
    this.known.set(route, this.lookUp(original));
  }

  /** The interceptors whose `when` takes the route, whatever their patterns say. */
  chosenFor(route: InterceptedRoute): readonly ParsedInterceptor[] {
    return this.lookUp(route).chosen;
  }

  private lookUp(route: InterceptedRoute): KnownRoute {
    let known = this.known.get(route);
    if (!known) {
      const chosen = this.list.filter((interceptor) => isChosen(interceptor, route.mapping));
      this.known.set(route, (known = { chosen, plansByMount: new Map() }));
    }
    return known;
  }
}

/** Checks the option. A table without interceptors gets `undefined`. */
export function resolveInterceptors(
  option: unknown = [],
  rules: TableRules,
): Interceptors | undefined {
  const list = parseInterceptors(option, rules);
  return list.length > 0 ? new Interceptors(list, rules) : undefined;
}

/** Makes a plan from the patterns alone, and calls no `when`. */
export function planOf(
  interceptors: readonly ParsedInterceptor[],
  patterns: readonly RoutePattern[],
  outer: TableRules,
  inner: TableRules,
  mount: string | undefined,
): InterceptorPlan {
  const reader = new RouteReader(patterns, outer, inner, mount);
  const all = patterns.map((pattern) => reader.ofPattern(pattern));
  const steps = interceptors
    .filter((interceptor) => all.some((readings) => mayApply(interceptor, readings, reader)))
    .map((interceptor) => ({
      interceptor,
      dependsOnPath: !all.every((readings) => mustApply(interceptor, readings, reader)),
    }));
  return new InterceptorPlan(steps, reader);
}

/** Whether an interceptor applies to some path of the readings. A request has only one path. */
function mayApply(
  interceptor: ParsedInterceptor,
  { loose, strict }: Readings,
  reader: RouteReader,
): boolean {
  const { exclude } = interceptor.filters;
  const isExcluded =
    strict.length > 0 && strict.every((parts) => exclude.some((filter) => filter.covers(parts)));
  if (isExcluded) return false;
  const path = pathFilters(interceptor, reader);
  return path.length === 0 || loose.some((parts) => path.some((filter) => filter.overlaps(parts)));
}

/** Whether an interceptor applies to every path that the readings of a pattern stand for. */
function mustApply(
  interceptor: ParsedInterceptor,
  { loose, strict }: Readings,
  reader: RouteReader,
): boolean {
  if (interceptor.filters.exclude.some((filter) => filter.overlaps(strict[0]!))) return false;
  const path = pathFilters(interceptor, reader);
  return path.length === 0 || path.some((filter) => filter.covers(loose[0]!));
}

function pathFilters({ filters }: ParsedInterceptor, reader: RouteReader): readonly PathFilter[] {
  return reader.ignoresFinalSlash ? filters.pathWithAnySlash : filters.path;
}

function isChosen({ name, when }: ParsedInterceptor, mapping: FullMapping): boolean {
  try {
    return !when || !!when(mapping);
  } catch (cause) {
    const route = `${mapping.method.join()} ${quote(mapping.path[0])}`.trim();
    const reason = printable(cause instanceof Error ? cause.message : String(cause));
    const message =
      `The when of the interceptor ${quote(name)} threw for ${route}: ${reason}. It is given ` +
      "each route's mapping once, and never a request. Test the request in the handler.";
    throw new BestmatchError('BESTMATCH_INVALID_OPTION', message, { cause });
  }
}
