import { existingRouterOf, handleOf, hidesApp, isApp, stackOf } from '../framework/apps';
import type { AppLayer } from '../framework/apps';
import { changeCount, registryOf, type Registry } from '../routes/registry';

/** What holds for an app whatever the path. Each flag is true if there is any doubt. */
export class Survey {
  /** Some layer may fit `/admin` and not `/ADMIN`. */
  isCaseSensitive = false;
  /** Some layer may fit `/admin` and not `/admin/`. */
  isSlashSensitive = false;
  /** Some layer of Express's has more in its path than letters, digits and variables. */
  hasUnusualPath = false;
  /** Some layer is a router's `normalize`. */
  hasNormalize = false;
  readonly registries = new Set<Registry>();
  private readonly changeCount = changeCount();
  /**
   * A copy of the stack of each of Express's routers, since Express does not report changes to one.
   */
  private readonly stacks = new Map<{ stack: readonly AppLayer[] }, readonly AppLayer[]>();

  constructor(root: unknown) {
    for (const queue = [root]; queue.length > 0;) queue.push(...this.visit(queue.pop()));
  }

  get isCurrent(): boolean {
    if (this.changeCount !== changeCount()) return false;
    for (const [{ stack }, layers] of this.stacks) {
      if (stack.length !== layers.length || stack.at(-1) !== layers.at(-1)) return false;
    }
    return true;
  }

  /** Notes the layers of a router or an app, and returns the handlers that are mounted in it. */
  private visit(handle: unknown): unknown[] {
    if (hidesApp(handle)) this.isCaseSensitive = this.isSlashSensitive = this.hasUnusualPath = true;
    this.hasNormalize ||= 'normalizes' in (handle as object);
    const layers = stackOf(handle);
    if (!layers) return [];
    const router = (
      isApp(handle) ? (existingRouterOf(handle) ?? { stack: [] }) : handle
    ) as NativeRouter;
    const registry = registryOf(router);
    if (this.stacks.has(router) || this.registries.has(registry!)) return [];
    if (registry) this.noteOurs(registry);
    if (registry && !registry.isPreset)
      return registry.middleware.map(({ layer }) => handleOf(layer));

    this.stacks.set(router, [...router.stack]);
    for (const layer of layers) if (!registry?.owners.has(layer)) this.noteLayer(layer, router);
    return layers.flatMap((layer) => (layer.route ? [] : [handleOf(layer)]));
  }

  private noteOurs(registry: Registry): void {
    const { settings, middleware, engine } = registry;
    this.registries.add(registry);
    const routes = [...engine.routes, ...middleware.flatMap(({ route }) => route ?? [])];
    const patterns = routes.flatMap((route) => route.patterns);
    const hasRegex =
      patterns.some(({ native }) => native?.opaque) ||
      middleware.some(({ expressPath }) => expressPath?.isRegex);
    const allTakeSlash =
      settings.trailingSlashMatch === true ||
      patterns.every(({ native, pattern }) => native?.trailingSlash || pattern.open);
    this.isCaseSensitive ||= hasRegex || settings.grammar.caseSensitive;
    this.isSlashSensitive ||= hasRegex || !allTakeSlash;
  }

  private noteLayer(layer: NativeLayer, { caseSensitive, strict }: NativeRouter): void {
    if (layer.slash || layer.regexp?.fast_slash) return;
    const paths = [layer.route?.path ?? layer.rawPath ?? pathBehind(layer.regexp)].flat(Infinity);
    const isUsual = paths.every(
      (path) => typeof path === 'string' && /^[\w\-./~:*{}]*$/.test(path),
    );
    this.hasUnusualPath ||= !isUsual;
    this.isCaseSensitive ||= !isUsual || !!caseSensitive;
    this.isSlashSensitive ||= !isUsual || (!!strict && !!layer.route);
  }
}

interface NativeRouter {
  readonly stack: readonly AppLayer[];
  readonly caseSensitive?: boolean;
  readonly strict?: boolean;
}

interface NativeLayer extends AppLayer {
  readonly slash?: boolean;
  readonly regexp?: RegExp & { readonly fast_slash?: boolean };
}

/** Express 4 keeps only the RegExp of a mount. This gives `/api/:` for that of `/api/:id`. */
function pathBehind(regexp: RegExp | undefined): string | undefined {
  const [, text] =
    /^\^(.*)\\\/\?\(\?=\\\/\|\$\)$/.exec(regexp?.ignoreCase ? regexp.source : '') ?? [];
  return text?.replace(/\(\?:(?:\\\/)?\(\[\^\\?\/\]\+\?\)\)/g, '/:').replace(/\\(?=[/.])/g, '');
}

const surveys = new WeakMap<object, Survey>();

export function surveyOf(root: unknown): Survey {
  let survey = surveys.get(root as object);
  if (!survey?.isCurrent) surveys.set(root as object, (survey = new Survey(root)));
  return survey;
}
