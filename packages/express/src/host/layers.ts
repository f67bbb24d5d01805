import { Router } from './router-package';
import type { HostOptions, HostRoute, HostRouter, Layer, LayerMatch } from './router-package';

/**
 * Tracers such as OpenTelemetry wrap `use` and `route`, and name spans after the path argument. The
 * package would refuse a string in our grammar, but it leaves a RegExp alone, and tracers print it.
 */
class Label extends RegExp {
  constructor(private readonly text: string) {
    super('');
  }

  override toString(): string {
    return this.text;
  }
}

/** Adds middleware to the host's stack. We do the matching, so `path` is only for show. */
export function addUseLayer(host: HostRouter, path: unknown, handle: unknown): Layer {
  Router.prototype.use.call(host, path === '/' ? path : new Label(String(path)), handle);
  return Object.assign(host.stack.at(-1)!, { rawPath: path });
}

/** Adds a route with no handlers yet to the host's stack. Here too `path` is only for show. */
export function addRouteLayer(host: HostRouter, path: unknown): Layer {
  Router.prototype.route.call(host, new Label(String(path))).path = path;
  return Object.assign(host.stack.at(-1)!, { rawPath: path });
}

/** `verb` is in lower case, or `all`. */
export function addHandlers(route: HostRoute, verb: string, handlers: readonly unknown[]): void {
  const verbs = Object.getPrototypeOf(route) as Record<string, (all: unknown) => void>;
  verbs[verb]?.call(route, handlers);
}

/** It throws an error with the status 400 if a variable cannot be decoded. */
export type HostMatcher = (path: string) => LayerMatch | false;

/** Express 5's own matcher, for a whole path as in a route or for its start as in `use`. */
export function hostMatcher(
  path: string | RegExp,
  extent: 'whole' | 'start',
  options: HostOptions,
): HostMatcher {
  const host = new Router(options);
  // With these flags a RegExp would remember where its last match ended.
  const own = typeof path === 'string' ? path : new RegExp(path, path.flags.replace(/[gy]/g, ''));
  if (extent === 'whole') Router.prototype.route.call(host, own);
  else Router.prototype.use.call(host, own, () => {});
  const layer = host.stack[0]!;
  return (text) => layer.match(text);
}
