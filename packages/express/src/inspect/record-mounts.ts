import { isApp, stackOf } from '../framework/apps';
import { installEntrance } from '../request/entrance';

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
 * call on, both are known. That changes Express itself, so it is for the command alone.
 */
export function recordMounts({ application, Router }: ExpressModule): void {
  const router = Router.use ? (Router as HasUse) : Router.prototype;
  const [useInApp, useInRouter] = [application.use, router.use];
  application.use = function (this: unknown, ...args: unknown[]): unknown {
    // An app with an entrance notes each layer that it is mounted in.
    for (const one of args.flat(Infinity)) if (isApp(one)) installEntrance(one);
    return useInApp.apply(this, args);
  };
  router.use = function (this: unknown, ...args: unknown[]): unknown {
    const before = stackOf(this)!.length;
    const result = useInRouter.apply(this, args);
    const hasPath = typeof [args[0]].flat(Infinity)[0] !== 'function';
    for (const layer of stackOf(this)!.slice(before)) {
      Object.assign(layer, { rawPath: hasPath ? args[0] : '/' });
    }
    return result;
  };
}
