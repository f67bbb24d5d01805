import { captureLocation } from '#core/stack';
import { stackOf, type App } from '../framework/apps';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The exports of Express 4 or 5. */
export interface ExpressModule {
  readonly application: { init: Method };
  readonly Router: { readonly use?: Method; readonly prototype: object };
}

/**
 * Most versions of Express forget the path of a mount, and none knows where a route was added. From
 * this call on, both are recorded, and `onApp` hears of each new app. That changes Express itself,
 * so it is for the command alone.
 */
export function recordMounts(
  { application, Router }: ExpressModule,
  onApp: (app: App) => void,
): void {
  const router = (Router.use ? Router : Router.prototype) as Record<'use' | 'route', Method>;
  const { init } = application;
  const { use, route } = router;
  application.init = function (...args) {
    onApp(this as App);
    return init.apply(this, args);
  };
  router.use = function (...args) {
    const before = stackOf(this)!.length;
    const result = use.apply(this, args);
    const hasPath = typeof [args[0]].flat(Infinity)[0] !== 'function';
    for (const layer of stackOf(this)!.slice(before)) {
      Object.assign(layer, { rawPath: hasPath ? args[0] : '/' });
    }
    return result;
  };
  router.route = function (...args) {
    const result = route.apply(this, args);
    Object.assign(stackOf(this)!.at(-1)!, { locate: captureLocation() });
    return result;
  };
}
