import { SplitPath, type MiddlewarePath, type PathFit, type Scope } from '#core/adapter';
import { FittedLayer } from '../framework/layers';
import type { Request, Runnable } from '../framework/router-package';
import type { Middleware, Registry } from '../routes/registry';
import { baseOf, joinBase, pathIn, recordOf } from './record';

type Params = Record<string, unknown>;

/** The middleware of one router, in the order of adding, for one request. */
export class MiddlewareQueue {
  /** The furthest that the request has come. */
  position = -1;
  /** It goes back when the request enters a group, for the middleware of that group. */
  private index = 0;
  /** The groups that the request is in, with the variables that it entered them with. */
  private groups: Map<Scope, Params> | undefined = undefined;
  private ranInGroups: Set<Middleware> | undefined = undefined;
  /** How Express reads the path of `url`. */
  private read = { url: '', pathname: '' };
  private split: SplitPath | undefined = undefined;

  constructor(
    private readonly registry: Registry,
    private readonly req: Request,
  ) {}

  /** The next that comes before a position, among the error middleware or among the rest. */
  next(until: number, handlesErrors: boolean): Middleware | undefined {
    const end = Math.max(until, this.position);
    for (let one; (one = this.registry.middleware[this.index]) && one.position <= end;) {
      this.index++;
      if (one.position > this.position) this.position = one.position;
      else if (!one.scope.parent || this.ranInGroups?.has(one)) continue;
      if (handlesErrors === (one.layer.handle.length === 4)) return one;
    }
    this.position = end;
    return undefined;
  }

  /** Says whether the group was new. If so, its middleware that was passed over gets its turn. */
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

  notePathname(pathname: string): void {
    this.read = { url: this.req.url, pathname };
  }

  /** The request's path, from where the router's patterns start. */
  path(): SplitPath {
    const { req, read } = this;
    const { settings } = this.registry;
    const below = req.url === read.url ? read.pathname : pathIn(req.url);
    const text = settings.alwaysUseFullPath
      ? joinBase(baseOf(req), below, pathIn(recordOf(req).shown))
      : below;
    return this.split?.text === text ? this.split : (this.split = new SplitPath(text, settings));
  }

  pathsOf({ path, scope }: Middleware): MiddlewarePath {
    return this.isIn(scope) ? path!.member : path!.stranger;
  }

  /** Without a path, the router's middleware runs always, and a group's for the group's routes. */
  layerWithoutPath(one: Middleware): Runnable | undefined {
    const { scope, layer } = one;
    if (!scope.parent) return new FittedLayer(layer, {}, [], layer.rawPath);
    const params = this.groups?.get(scope);
    if (!params) return undefined;
    (this.ranInGroups ??= new Set()).add(one);
    // The callbacks for a route's own variables wait until the group's guards have run.
    const keys = scope.variables.filter((name) => name in params);
    return new FittedLayer(layer, { ...params }, keys, layer.rawPath);
  }

  layerWithPath(one: Middleware, { params, pattern, taken }: PathFit): Runnable {
    if (one.scope.parent) (this.ranInGroups ??= new Set()).add(one);
    const from = this.registry.settings.alwaysUseFullPath ? baseOf(this.req).length : 0;
    return new FittedLayer(one.layer, params, Object.keys(params), pattern, taken.slice(from));
  }
}
