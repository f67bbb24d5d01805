import { isApp, stackOf } from '../host/apps';

interface HasUse {
  use(...args: unknown[]): unknown;
}

/** The exports of Express 4 or 5. */
export interface ExpressModule {
  readonly application: HasUse;
  readonly Router: Partial<HasUse> & { readonly prototype: HasUse };
}

/**
 * Express hides a sub-app in a closure, and most versions forget the path of a mount. From this
 * call on its layers keep both. That changes the host, so it is for the command alone.
 */
export function recordMounts({ application, Router }: ExpressModule): void {
  for (const owner of [application, Router.use ? (Router as HasUse) : Router.prototype]) {
    const { use } = owner;
    owner.use = function (this: unknown, ...args: unknown[]): unknown {
      const result = use.apply(this, args);
      const hasPath = typeof [args[0]].flat(Infinity)[0] !== 'function';
      const handles = args.slice(hasPath ? 1 : 0).flat(Infinity);
      const layers = stackOf(this)?.slice(-handles.length) ?? [];
      layers.forEach((layer, i) => {
        Object.assign(layer, { rawPath: hasPath ? args[0] : '/' });
        if (isApp(handles[i])) Object.assign(layer, { handle: handles[i], name: 'app' });
      });
      return result;
    };
  }
}
