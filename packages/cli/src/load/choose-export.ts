/*
 * Gets from the user's module to its routes. `import-module.ts` runs the module. This file chooses
 * one of its exports, or else the app that it serves. The result is a *routing*: the app with its
 * tables.
 *
 * Loading must not disturb a copy of the app that is running, and the app's start-up checks must
 * not stop it. So a server is moved to a free loopback port, and those checks only hand their
 * findings to `check`.
 */
import { types } from 'node:util';
import { loadOptions } from '#config/tooling';
import { listOf, quote } from '#core/tooling';
import { appAround, isWrappedPlugin } from './fastify-plugin';
import { describeThrown, type UserModule } from './import-module';
import { routingOf, usesBestmatch, type Routing } from './routing';

const KINDS = 'a route table, a router, an app, a Fastify plugin, or a function that returns one';

/** Finds the routes among the exports of a module. */
export async function chooseExport(
  module: UserModule,
  wanted: string | undefined,
): Promise<Routing> {
  const { name, exports } = module;
  const names = Object.keys(exports);
  if (wanted !== undefined && !names.includes(wanted)) {
    const others = names.length > 0 ? `Write ${listOf(names.map(quote))}.` : 'It has none.';
    throw new Error(`${quote(name)} has no export ${quote(wanted)}. ${others}`);
  }
  const key = wanted ?? (await likeliestExport(module));
  if (key === undefined) return servedApp(module);
  const routing = await within(name, key, async () => {
    const value = await exports[key];
    return (await routingOf(value)) ?? (await call(value, module)) ?? module.started.served();
  });
  if (!routing) throw new Error(`${subject(name, key)} holds no routes. Export ${KINDS}.`);
  if (routing.app.tables.length === 0) {
    throw new Error(`${subject(name, key)} is an app or router that does not use bestmatch.`);
  }
  return routing;
}

/** For a module such as a plain `server.js`, which listens and exports nothing. */
async function servedApp({ name, started }: UserModule): Promise<Routing> {
  const routing = await started.waitForServed();
  if (routing) return routing;
  throw new Error(
    `${quote(name)} exports no routes, and starts no server that has any. Export ${KINDS}.`,
  );
}

/** Gives `undefined` if the routes are more likely in a server that the module starts. */
async function likeliestExport({
  name,
  exports,
  started,
}: UserModule): Promise<string | undefined> {
  const names = Object.keys(exports);
  const ask = (keys: readonly string[]): Error =>
    new Error(`${quote(name)} has several exports. Write --export ${listOf(keys.map(quote))}.`);

  const found = new Map<string, Routing>();
  for (const key of new Set(['default', ...names])) {
    const routing = await within(name, key, async () => routingOf(await exports[key]));
    if (routing && key === 'default') return key;
    if (routing) found.set(key, routing);
  }
  const holders = [...found].filter(([, routing]) => usesBestmatch(routing));
  const whole = holders.find(([, one]) => holders.every(([, other]) => holds(one, other)));
  if (whole) return whole[0];
  if (holders.length > 0) throw ask(holders.map(([key]) => key));
  if (usesBestmatch(await started.served())) return undefined;

  // Calling a function may have any effect, so the user has to choose if there are several.
  const functions = names.filter((key) => typeof exports[key] === 'function' && !found.has(key));
  if (functions.includes('default')) return 'default';
  if (functions.length > 1) throw ask(functions);
  return [...functions, ...found.keys()][0];
}

function subject(name: string, key: string): string {
  return `The ${key === 'default' ? 'default export' : `export ${quote(key)}`} of ${quote(name)}`;
}

/** Runs the user's code. If that throws, the error names the export. */
async function within<Result>(
  name: string,
  key: string,
  run: () => Promise<Result>,
): Promise<Result> {
  try {
    return await run();
  } catch (error) {
    throw new Error(`${subject(name, key)} failed: ${describeThrown(error)}`, { cause: error });
  }
}

function holds(outer: Routing, inner: Routing): boolean {
  const engines = new Set(outer.app.tables.map(({ engine }) => engine));
  return inner.app.tables.every(({ engine, isNative }) => isNative || engines.has(engine));
}

/**
 * Calls an exported function. One that declares a parameter gets the options from the config,
 * unless it is a Fastify plugin.
 */
async function call(value: unknown, module: UserModule): Promise<Routing | undefined> {
  if (typeof value !== 'function') return undefined;
  if (isWrappedPlugin(value)) return routingOf(appAround(value, module));
  if (value.length === 0) return routingOf(await value());
  const options = await loadOptions();
  let made: unknown;
  try {
    made = await value(options);
  } catch (error) {
    // A plugin without `fastify-plugin` has no mark. Called with the options, it throws a
    // TypeError, since they lack Fastify's methods.
    const mayBePlugin =
      error instanceof TypeError && (value.length > 1 || types.isAsyncFunction(value));
    const app = mayBePlugin ? appAround(value, module) : undefined;
    if (app === undefined) throw error;
    // A plugin has `(fastify, options)`. One parameter is more likely a factory with a fault.
    return routingOf(app).catch((other) => Promise.reject(value.length > 1 ? other : error));
  }
  return routingOf(made);
}
