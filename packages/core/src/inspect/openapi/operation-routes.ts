import { coversVersion, versionRule } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import { isWildcard } from '../../path/print';
import type { RoutePattern } from '../../path/variant';
import { variable } from '../../pattern/parse';
import { Pattern } from '../../pattern/pattern';
import type { MountedRoute, MountedTable, WholeApp } from '../../whole-app/app';
import { methodsOf } from '../../analysis/examples/conditions';
import type { Asked } from './options';
import { Rivals } from './rivals';
import { isReachedWithoutPlace, placeVersion, type VersionedPattern } from './version-in-path';

/** One pattern of a route, for one method. */
export interface OperationRoute extends MountedRoute {
  readonly written: RoutePattern;
  /** The pattern as the document shows it, without the table's mount. */
  readonly pattern: Pattern;
  readonly method: string;
  /** The document's version, if a client must ask for it to get here. */
  readonly version: Version | undefined;
  /** If the path holds that version, the text of the variables that spell it. */
  readonly versionValues: VersionedPattern['values'] | undefined;
}

/**
 * The operation routes that one version serves, in the order of the app's routes. A route is left
 * out if it starts later, has ended, or has been replaced.
 */
export function operationRoutesOf(app: WholeApp, asked: Asked): OperationRoute[] {
  const rivalsIn = new Map<MountedTable, Rivals>();
  return app.routes.flatMap((mounted) => {
    const { route, table } = mounted;
    if (table.keepsOrder) return [];
    if (!rivalsIn.has(table))
      rivalsIn.set(table, new Rivals(table.engine, asked.versions.get(table)));
    return route.patterns
      .filter((written) => !onlyAddsSlash(written, route))
      .flatMap((written) =>
        operationRoutesOfPattern(mounted, written, rivalsIn.get(table)!, asked),
      );
  });
}

function operationRoutesOfPattern(
  { route, table }: MountedRoute,
  written: RoutePattern,
  rivals: Rivals,
  { versions, versionInPath }: Asked,
): OperationRoute[] {
  const { versioning } = table.engine.settings;
  const asked = versions.get(table);
  const ranges = route.conditions.of(versionRule);
  if (ranges && !(asked && coversVersion(ranges, asked, versioning!.format))) return [];

  const version = rivals.readsVersion(written) ? asked : undefined;
  const whole = route.mapping.hasOwnOpenApi ? withRestAsVariable(written.pattern) : written.pattern;
  // A route with no version may have the version's variable too, as `/v{rev}/health` does. That
  // cannot be told under a `segment` source, where the segment could as well be `{tenant}`.
  const hasVariable = versionInPath && versioning?.sources.every(({ kind }) => kind !== 'segment');
  const toPlace = version ?? (hasVariable ? asked : undefined);
  const place = toPlace && !written.native?.opaque && placeVersion(whole, toPlace, versioning!);
  if (place === 'no-fit' && ranges) return [];
  if (place === 'no-place' && version && !isReachedWithoutPlace(route, version, versioning!)) {
    // With no default, a request that names no version goes to the route that has none.
    if (ranges || versioning!.default) return [];
  }

  const placed = typeof place === 'object' ? place : undefined;
  const pattern = placed ? shownPattern(whole, placed.pattern, versionInPath) : whole;
  const operationRoute = { route, table, written, pattern, version, versionValues: placed?.values };
  return listedMethods(route).flatMap((method) => {
    const isReplaced = (listed: Pattern): boolean =>
      rivals.isReplaced(route, written, listed, method);
    if (!isReplaced(placed?.pattern ?? whole)) return { ...operationRoute, method };
    // `/shelf/{*item}` is shown as `/shelf/{item}`, which `/shelf/{id}` may replace. The route
    // still serves longer paths, so it is kept with its real pattern, and is then listed as
    // omitted.
    const servesMore = whole !== written.pattern && !isReplaced(written.pattern);
    return servesMore ? { ...operationRoute, pattern: written.pattern, method } : [];
  });
}

/** HEAD and OPTIONS are answered for every route, and listed only where a route names them. */
function listedMethods(route: TableRoute): readonly string[] {
  const methods = methodsOf(route);
  if (route.mapping.method.length > 0) return methods;
  return methods.filter((method) => method !== 'HEAD' && method !== 'OPTIONS');
}

/**
 * Whether a pattern is another of the route's plus a slash. Fastify serves `/` under the prefix
 * `/books` as both `/books` and `/books/`, and the document lists only the first.
 */
function onlyAddsSlash({ pattern, native }: RoutePattern, { patterns }: TableRoute): boolean {
  return !!native && patterns.some((other) => `${other.pattern.source}/` === pattern.source);
}

/** `/shelf/{item}` for `/shelf/{*item}`. */
function withRestAsVariable(pattern: Pattern): Pattern {
  if (pattern.doubleStars === 0) return pattern;
  const segments = pattern.segments.map((one) =>
    one.kind === 'double-star' && one.name !== undefined ? variable(one.name, undefined) : one,
  );
  return new Pattern(pattern.source, segments, pattern.grammar);
}

/**
 * The pattern to list. Without `versionInPath`, the version's variable stays. A wildcard has no
 * name in OpenAPI, so the version always takes its place: `/v*` gives `/v2`.
 */
function shownPattern(pattern: Pattern, placed: Pattern, versionInPath: boolean): Pattern {
  if (versionInPath) return placed;
  const segments = pattern.segments.map((one, i) => (isWildcard(one) ? placed.segments[i]! : one));
  return new Pattern(pattern.source, segments, pattern.grammar);
}
