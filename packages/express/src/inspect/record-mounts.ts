import { captureLocation } from '#core/adapter';
import { isApp, noteSubApp, stackOf, type App } from '../framework/apps';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** The exports of Express 4 or 5. */
export interface ExpressModule {
  readonly application: Record<'init' | 'use', Method>;
  readonly Router: { readonly use?: Method; readonly prototype: object };
}

/**
 * Express hides a sub-app in a closure, most versions forget the path of a mount, and none knows
 * where a route was added. From this call on, all three are recorded, and `onApp` hears of each new
 * app. That changes Express itself, so it is for the command alone.
 */
export function recordMounts(
  { application, Router }: ExpressModule,
  onApp: (app: App) => void,
): void {
  const router = (Router.use ? Router : Router.prototype) as Record<'use' | 'route', Method>;
  const { init, use: useInApp } = application;
  const { use: useInRouter, route } = router;
  application.init = function (...args) {
    onApp(this as App);
    return init.apply(this, args);
  };
  application.use = function (...args) {
    const result = useInApp.apply(this, args);
    const handles = args.flat(Infinity).filter((one) => typeof one === 'function');
    const layers = stackOf(this)!.slice(-handles.length);
    for (const [i, one] of handles.entries()) if (isApp(one)) noteSubApp(layers[i], one);
    return result;
  };
  router.use = function (...args) {
    const before = stackOf(this)!.length;
    const result = useInRouter.apply(this, args);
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
