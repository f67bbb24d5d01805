/* What start-up says about interceptors. These are warnings, so they never stop a start. */
import { listOf, printable, quote } from '../errors/text';
import { Pattern } from '../pattern/pattern';
import { parse } from '../pattern/parse';
import type { RoutePattern } from '../path/variant';
import type { ParsedInterceptor } from './interceptor';
import { planOf, type InterceptedRoute, type Interceptors } from './interceptors';
import type { TableRules } from './readings';

const MOST_NAMED = 3;

/** A route of the table that has the interceptors, or one that is mounted below that table. */
export interface RouteBelow {
  readonly route: InterceptedRoute;
  /** The settings of the route's own table. */
  readonly rules: TableRules & { readonly prefixes?: readonly { readonly path: string }[] };
  /** The pattern of the mounts between the two tables, as `planFor` takes it. */
  readonly mount: string | undefined;
  /** The route is the framework's own, so no interceptor runs for it. */
  readonly isNative: boolean;
}

/**
 * Names each interceptor that applies to no route, and the routes that one seems meant for and does
 * not cover. `nativeAdvice` is a sentence that says how to hand a native route to bestmatch.
 */
export function interceptorWarnings(
  interceptors: Interceptors,
  routes: readonly RouteBelow[],
  nativeAdvice: string,
): string[] {
  const planned = routes.map((below) => ({
    below,
    applied: appliedTo(interceptors, below),
    beforePrefix: appliedBeforePrefix(interceptors, below),
  }));
  return interceptors.list.flatMap((interceptor) => {
    const subject = `The interceptor ${quote(interceptor.name)}`;
    const meant = planned.filter(({ applied }) => applied.includes(interceptor));
    // A preflight carries no credentials, so a guard is not meant for a CORS plugin's route.
    const native = meant.filter(
      ({ below }) => below.isNative && below.route.mapping.method.join() !== 'OPTIONS',
    );
    const moved = planned.filter(
      ({ applied, beforePrefix }) =>
        beforePrefix.includes(interceptor) && !applied.includes(interceptor),
    );

    const warnings: string[] = [];
    if (native.length > 0) {
      warnings.push(
        `${subject} cannot cover ${namesOf(native)}, which bestmatch does not route. ${nativeAdvice} If no cover is wanted, list the path under exclude.`,
      );
    }
    if (moved.length > 0) {
      warnings.push(
        `${subject} does not cover ${namesOf(moved)}, where the option 'prefixes' has put a prefix in front. Add the full path to the interceptor's path, or choose the routes with when.`,
      );
    }
    if (warnings.length === 0 && meant.every(({ below }) => below.isNative)) {
      warnings.push(`${subject} applies to no route. ${adviceFor(interceptor)}`);
    }
    return warnings;
  });
}

function appliedTo(interceptors: Interceptors, below: RouteBelow): ParsedInterceptor[] {
  const { route, rules, mount } = below;
  try {
    return interceptors.planFor(route, rules, mount).steps.map(({ interceptor }) => interceptor);
  } catch (error) {
    // A `when` may rely on a `meta` that a native route cannot have.
    if (!below.isNative) throw error;
    const { steps } = planOf(interceptors.list, route.patterns, interceptors.rules, rules, mount);
    return steps.map(({ interceptor }) => interceptor);
  }
}

/** The interceptors that would always apply to a route if `prefixes` had not moved it. */
function appliedBeforePrefix(interceptors: Interceptors, below: RouteBelow): ParsedInterceptor[] {
  const { route, rules, mount, isNative } = below;
  const patterns = route.patterns.flatMap((written) => withoutPrefix(written, rules) ?? []);
  if (isNative || patterns.length === 0) return [];
  return planOf(interceptors.chosenFor(route), patterns, interceptors.rules, rules, mount)
    .steps.filter(({ interceptor, dependsOnPath }) => !dependsOnPath && interceptor.path.length > 0)
    .map(({ interceptor }) => interceptor)
    .filter((interceptor) => {
      // An interceptor whose `path` fits the moved route leaves it out on purpose, with `exclude`.
      const unlimited = { ...interceptor, filters: { ...interceptor.filters, exclude: [] } };
      const plan = planOf([unlimited], route.patterns, interceptors.rules, rules, mount);
      return plan.steps.length === 0;
    });
}

function withoutPrefix(
  written: RoutePattern,
  rules: RouteBelow['rules'],
): RoutePattern | undefined {
  const { contextPath, prefixes = [], grammar } = rules;
  const { source, segments } = written.pattern;
  const prefix = prefixes.find(({ path }) => source.startsWith(`${contextPath}${path}/`));
  if (!prefix) return undefined;
  const depthOf = (path: string): number => parse(path, grammar).segments.length;
  const kept = segments.toSpliced(depthOf(contextPath), depthOf(prefix.path));
  return { ...written, pattern: new Pattern(source, kept, grammar) };
}

function adviceFor({ path, exclude, when }: ParsedInterceptor): string {
  const closed = path.find((text) => !/\*$|\{\*/.test(text));
  if (closed !== undefined) {
    const open = quote(`${closed.replace(/\/$/, '')}/**`);
    return `A pattern must fit the whole path. For all that is below ${quote(closed)}, write ${open}.`;
  }
  const given = [
    path.length > 0 && `its path (${path.map(quote).join(', ')})`,
    exclude.length > 0 && 'its exclude',
    when && 'its when',
  ].filter((words) => typeof words === 'string');
  return given.length > 0 ? `Check ${listOf(given, 'and')}.` : 'Add a route, or remove it.';
}

function namesOf(routes: readonly { below: RouteBelow }[]): string {
  const names = routes.map(({ below: { route, mount = '/…' } }) => {
    const { method, path } = route.mapping;
    const full = mount !== '' && path[0] === '/' ? mount : mount + path[0]!;
    return `${printable(method.join(', '))} ${quote(full)}`.trim();
  });
  const distinct = [...new Set(names)];
  const left = distinct.length - MOST_NAMED;
  return listOf(left > 0 ? [...distinct.slice(0, MOST_NAMED), `${left} more`] : distinct, 'and');
}
