import { SplitPath, type PathFit, type Scope } from '#core/stack';
import { FittedLayer } from '../framework/layers';
import { parseUrl } from '../framework/router-package';
import { hasOddForm, joinBase, pathIn, recordOf } from '../request/record';
import type { Middleware } from '../routes/registry';
import type { Frame } from './frame';

type Params = Record<string, unknown>;

const NO_KEYS: readonly string[] = [];

/** The middleware of one router, in the order of adding, for one request. */
export class MiddlewareQueue {
  /**
   * The next middleware to try. It returns to 0 when the request enters a group, to find that
   * group's middleware.
   */
  private index = 0;
  /** The groups that the request is in, with the variables that it entered them with. */
  private groups: Map<Scope, Params> | undefined = undefined;
  private ranInGroups: Set<Middleware> | undefined = undefined;
  private splitUrl: string | undefined = undefined;
  private split: SplitPath | undefined = undefined;

  constructor(private readonly frame: Frame) {}

  /**
   * Returns the next middleware that may fit, up to the position `until`. `handlesErrors` chooses
   * between error middleware and the rest.
   */
  next(until: number, handlesErrors: boolean): Middleware | undefined {
    const { frame } = this;
    const { middleware } = frame.registry;
    const end = Math.max(until, frame.position);
    while (this.index < middleware.length) {
      const one = middleware[this.index]!;
      if (one.position > end) break;
      this.index++;
      if (one.position > frame.position) frame.position = one.position;
      else if (!one.scope.parent || this.ranInGroups?.has(one)) continue;
      if (handlesErrors !== one.handlesErrors) continue;
      if (one.start === '' || this.path().mayStartWith(one.start)) return one;
    }
    frame.position = end;
    return undefined;
  }

  /**
   * Enters a group, and returns `false` if the request was in it already. The group's middleware
   * that was passed over is then tried again.
   */
  enter(scope: Scope, params: Params): boolean {
    if (this.isIn(scope)) return false;
    for (let group = scope; !this.isIn(group); group = group.parent!) {
      (this.groups ??= new Map()).set(group, params);
    }
    this.index = 0;
    return true;
  }

  isIn(scope: Scope): boolean {
    return !scope.parent || !!this.groups?.has(scope);
  }

  leaveGroups(): void {
    this.groups = undefined;
  }

  /** The request's path as Express reads it, from where the router's patterns start. */
  path(): SplitPath {
    const { req, registry, base } = this.frame;
    const { url } = req;
    if (url === this.splitUrl) return this.split!;
    const below = hasOddForm(url) ? (parseUrl({ url }).pathname ?? '') : pathIn(url);
    const text = registry.settings.alwaysUseFullPath
      ? joinBase(base.sent, below, pathIn(recordOf(req).url))
      : below;
    this.splitUrl = url;
    return (this.split = new SplitPath(text, registry.settings));
  }

  /** Without a path, the router's middleware runs always, and a group's for the group's routes. */
  layerWithoutPath(one: Middleware): FittedLayer | undefined {
    const { scope, layer } = one;
    if (!scope.parent) return new FittedLayer(layer, {}, NO_KEYS, layer.rawPath);
    const params = this.groups?.get(scope);
    if (!params) return undefined;
    (this.ranInGroups ??= new Set()).add(one);
    // The callbacks for a route's own variables wait until the group's guards have run.
    const keys = scope.variables.filter((name) => name in params);
    return new FittedLayer(layer, { ...params }, keys, layer.rawPath);
  }

  layerWithPath(one: Middleware, { params, pattern, taken }: PathFit): FittedLayer {
    if (one.scope.parent) (this.ranInGroups ??= new Set()).add(one);
    const { registry, base } = this.frame;
    const from = registry.settings.alwaysUseFullPath ? base.sent.length : 0;
    return new FittedLayer(one.layer, params, Object.keys(params), pattern, taken.slice(from));
  }
}
