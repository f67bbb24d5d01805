import type { ServerResponse } from 'node:http';
import type { RouteMatch } from '#core/adapter';
import type { PathFit } from '#core/stack';
import { handleOf, stackOf, takenBy, type AppLayer } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { mountPatternOf, partsOf } from '../inspect/mount-path';
import { NO_BASE, type Base, type StackPoint } from '../request/fit';
import { baseOf, hasOddForm, recordOf } from '../request/record';
import { registryOf, type Registry } from '../routes/registry';
import { rootOf } from '../walk/way';

/** The mount that a request is passing through, with the base below it. */
export interface ActiveLayer {
  readonly layer: Omit<AppLayer, 'match'>;
  /**
   * It is `undefined` for middleware without a path, and for a layer that Express has fitted
   * itself.
   */
  readonly fit: PathFit | undefined;
  readonly base: Base;
}

/** One of our routers that a request is in, and how the request got there. */
export class Frame implements StackPoint {
  readonly base: Base;
  /** The position of the furthest layer that the request has reached in this router. */
  position = -1;
  /** This router or one around it has interceptors. */
  readonly isIntercepted: boolean;
  layer: ActiveLayer['layer'] | undefined = undefined;
  /** Set along with `layer`, if that is a mount which we have fitted to the path. */
  mount: ActiveLayer | undefined = undefined;
  private readonly outerLayer: ActiveLayer['layer'] | undefined;
  private readonly outerMount: ActiveLayer | undefined;

  constructor(
    readonly registry: Registry,
    readonly req: Request,
    readonly res: ServerResponse,
    readonly outer: Frame | undefined,
  ) {
    this.outerLayer = outer?.layer;
    this.outerMount = outer?.mount;
    this.isIntercepted = !!registry.settings.interceptors || !!outer?.isIntercepted;
    const [known, sent] = [this.outerBase, baseOf(req)];
    const isRespelt = known.respelt !== known.sent && sent.startsWith(known.sent);
    const respelt = isRespelt ? known.respelt + sent.slice(known.sent.length) : sent;
    this.base = sent === known.sent ? known : { sent, respelt };
  }

  /**
   * True if nothing above this router needs respelling. A path that is canonical for the router's
   * patterns is then canonical from the root, and `decideUrl` need not be asked.
   */
  get hasPlainUrl(): boolean {
    const { req, base } = this;
    const { url, sentPaths } = recordOf(req);
    if (sentPaths || hasOddForm(req.url)) return false;
    return (
      base.sent === '' ||
      (base.respelt === base.sent && !base.sent.includes('%') && !url.includes('//'))
    );
  }

  /** True if the request already has the canonical URL of a match of this router. */
  isCanonical(match: RouteMatch): boolean {
    return this.hasPlainUrl && match.canonicalUrl === match.url;
  }

  /** What goes before the router's patterns in a `fullPattern`. */
  get mountPattern(): string {
    return this.registry.settings.alwaysUseFullPath ? '' : this.patternOfBase;
  }

  /**
   * The mounts between the outer router and this one, as a pattern such as `/shops/{shop}`. It is
   * `undefined` if our grammar cannot express them.
   */
  get shapeFromOuter(): string | undefined {
    const own = this.outerMount ? this.outerMount.fit?.shape : '';
    const shapes = this.expressMounts()?.map(({ layer }) => {
      const [part, another] = partsOf(layer, false);
      return another ? undefined : part!.pattern?.source.replace(/\/\*\*$/, '');
    });
    return own === undefined || !shapes || shapes.includes(undefined)
      ? undefined
      : own + shapes.join('');
  }

  private get outerBase(): Base {
    return this.outerMount?.base ?? this.outer?.base ?? NO_BASE;
  }

  private get patternOfBase(): string {
    const { outer, outerMount } = this;
    const own = outerMount?.fit?.pattern.replace(/\/(?:\*\*)?$/, '');
    const above = own === undefined ? outer?.patternOfBase : outer!.mountPattern + own;
    const patterns = this.expressMounts()?.map(({ layer, taken }) => mountPatternOf(layer, taken));
    return (above ?? '') + (patterns?.join('') ?? '/…');
  }

  /** Express's own mounts between the router around this one and this one, if they can be found. */
  private expressMounts(): Taken[] | undefined {
    const { outer, outerLayer, registry } = this;
    const path = this.base.sent.slice(this.outerBase.sent.length);
    if (path === '') return [];
    const isExpressLayer = outerLayer && !outer!.registry.owners.has(outerLayer);
    const layers = isExpressLayer
      ? [outerLayer as AppLayer]
      : stackOf(outerLayer ? handleOf(outerLayer) : rootOf(this.req));
    const isRouter = (handle: unknown): boolean => registryOf(handle) === registry;
    // If a function such as `vhost` hides the router, take any function whose mount takes the same
    // path.
    const isFunction = (handle: unknown): boolean => !stackOf(handle);
    return findMounts(layers ?? [], path, isRouter) ?? findMounts(layers ?? [], path, isFunction);
  }
}

interface Taken {
  readonly layer: AppLayer;
  readonly taken: string;
}

/** The nested mounts that take all of `path`, and lead to a handler that `isGoal` accepts. */
function findMounts(
  layers: readonly AppLayer[],
  path: string,
  isGoal: (handle: unknown) => boolean,
  around: readonly AppLayer[] = [],
): Taken[] | undefined {
  for (const layer of layers) {
    const taken = layer.route || around.includes(layer) ? undefined : takenBy(layer, path);
    if (taken === undefined) continue;
    const handle = handleOf(layer);
    if (taken === path && isGoal(handle)) return [{ layer, taken }];
    const inner = registryOf(handle) ? [] : (stackOf(handle) ?? []);
    const rest = findMounts(inner, path.slice(taken.length), isGoal, [...around, layer]);
    if (rest) return [{ layer, taken }, ...rest];
  }
  return undefined;
}
