import type { Match } from 'bestmatch';
import type { ParsedInterceptor, Interceptors } from '#core/adapter';
import { depthOf, pathBelow, differsOnlyInCaseOrSlash } from '#core/stack';
import { layerOf, type FittedLayer } from '../framework/layers';
import type { Layer } from '../framework/router-package';
import type { Frame } from './frame';

type TableRoute = Parameters<Interceptors['planFor']>[0];
export type Matched = Pick<Match, 'url' | 'canonicalPath'> & Partial<Pick<Match, 'extension'>>;

/**
 * Makes a route's layer run the interceptors of its router, and of the routers around it, first.
 */
export function intercept(
  frame: Frame,
  layer: FittedLayer,
  route: TableRoute,
  match: Matched,
): void {
  const list = interceptorsFor(frame, route, match);
  for (let i = list.length - 1; i >= 0; i--) {
    const own = layerFor(list[i]!);
    layer.runFirst((req, res, next) => own.handleRequest(req, res, next));
  }
}

/** The outermost router's interceptors come first. */
function interceptorsFor(
  inner: Frame,
  route: TableRoute,
  match: Matched,
): readonly ParsedInterceptor[] {
  const { settings } = inner.registry;
  let list: readonly ParsedInterceptor[] = [];
  /** The pattern of what lies between `frame` and the route's router, if it is known. */
  let mount: string | undefined = '';
  for (let frame: Frame | undefined = inner; frame?.isIntercepted; frame = frame.outer) {
    const { interceptors, alwaysUseFullPath } = frame.registry.settings;
    if (frame !== inner && (alwaysUseFullPath || settings.alwaysUseFullPath)) mount = undefined;
    const plan = interceptors?.planFor(route, settings, mount);
    if (plan && plan.steps.length > 0) {
      const own = plan.dependsOnPath
        ? plan.select(...seenFrom(frame, inner, match))
        : plan.select(match);
      list = list.length > 0 ? [...own, ...list] : own;
    }
    const shape: string | undefined = frame.outer?.isIntercepted ? frame.shapeFromOuter : '';
    mount = shape === undefined || mount === undefined ? undefined : shape + mount;
  }
  return list;
}

/** Returns a match and the base in front of it, as the patterns of the router `outer` see them. */
function seenFrom(outer: Frame, inner: Frame, match: Matched): [Matched, string] {
  const depth = outer.registry.settings.alwaysUseFullPath ? 0 : depthOf(outer.base.sent);
  if (!inner.registry.settings.alwaysUseFullPath) {
    // A mount's variables come from the base as sent, so an `exclude` must be fitted to that one.
    const { sent, respelt } = inner.base;
    return [match, pathBelow(differsOnlyInCaseOrSlash(sent, respelt) ? respelt : sent, depth)];
  }
  const below = (path: string): string => pathBelow(path, depth) || '/';
  const { url, canonicalPath, extension } = match;
  return [{ url: below(url), canonicalPath: below(canonicalPath), extension }, ''];
}

const layers = new WeakMap<ParsedInterceptor, Layer>();

function layerFor(interceptor: ParsedInterceptor): Layer {
  if (!layers.has(interceptor)) layers.set(interceptor, layerOf(interceptor.handler));
  return layers.get(interceptor)!;
}
