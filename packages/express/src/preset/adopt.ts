/*
 * This folder has `presetFor`. There a router is Express's own: Express makes its layers, keeps them
 * in its stack, and runs them in its own loop. So paths, `params` and errors are Express's by
 * construction. We only say which layer is next.
 *
 * - A *plain* route or middleware is one that was added with a path, as in Express.
 * - `stack.ts` follows the router's stack, and lists its plain routes in the table.
 * - `path-index.ts` finds the few layers that may fit a path.
 * - `cursor.ts` hands those to Express's loop, along with the routes that were given as mappings.
 */
import type { ServerResponse } from 'node:http';
import { isRecord } from '#core/adapter';
import { captureLocation } from '#core/stack';
import type { AppLayer } from '../framework/apps';
import type { Next, Request } from '../framework/router-package';
import { withAdders } from '../routes/adders';
import type { Registry } from '../routes/registry';
import { RouteChain } from '../routes/route-chain';
import { runStack } from './cursor';
import { PresetStack } from './stack';

type Method = (this: unknown, ...args: unknown[]) => unknown;

export function isMapping(path: unknown): boolean {
  return isRecord(path) && !(path instanceof RegExp) && Object.keys(path).length > 0;
}

/** Gives a router of Express's its table, its groups and its cursor. */
export function adoptRouter(registry: Registry): void {
  const { router, table, engine } = registry;
  // A tracer may wrap these later, so each is looked up when it is called.
  const express = (name: string): Method => Object.getPrototypeOf(router)[name];
  const sample = { stack: [] as AppLayer[] };
  express('use').call(sample, '/', () => {});
  const stack = (registry.expressStack = new PresetStack(registry, sample.stack[0]!));

  for (const key of Reflect.ownKeys(table)) {
    const method = Reflect.get(table, key) as Method;
    Reflect.set(table, key, (...args: unknown[]) => (stack.refresh(), method(...args)));
  }

  Object.assign(router, {
    table,
    group: (mapping: unknown) => withAdders({}, registry, registry.root.group(mapping)),
    route(path: unknown): unknown {
      if (isMapping(path)) return new RouteChain(registry, registry.root, path, true);
      const route = express('route').call(router, path);
      const isRecorded = engine.settings.recordLocations ?? router.stack.length <= MOST_LOCATED;
      if (isRecorded) (router.stack.at(-1) as { locate?: unknown }).locate ??= captureLocation();
      registry.noteChange();
      return route;
    },
    use(...args: unknown[]): unknown {
      const before = router.stack.length;
      const result = express('use').apply(router, args);
      const path = typeof [args[0]].flat(Infinity)[0] === 'function' ? '/' : args[0];
      for (const layer of router.stack.slice(before)) layer.rawPath ??= path;
      registry.noteChange();
      return result;
    },
    handle(req: Request, res: ServerResponse, done: Next): void {
      // Without a callback, let Express throw its own error.
      if (done) runStack(stack, express('handle'), req, res, done);
      else express('handle').call(router, req, res, done);
    },
  });
}

/** As in any table, only the first routes know where they were added, unless an option says otherwise. */
const MOST_LOCATED = 500;
