import { createRequire } from 'node:module';
import { plugin } from 'bestmatch/fastify';

const load = createRequire(__filename);
const ROUTER_OPTIONS = [
  'caseSensitive',
  'constraints',
  'ignoreDuplicateSlashes',
  'ignoreTrailingSlash',
  'maxParamLength',
  'querystringParser',
  'useSemicolonDelimiter',
];

function withRouterOptions(options) {
  const moved = { routerOptions: { ...options.routerOptions } };
  for (const [key, value] of Object.entries(options)) {
    if (ROUTER_OPTIONS.includes(key)) moved.routerOptions[key] = value;
    else if (key !== 'routerOptions') moved[key] = value;
  }
  return moved;
}

const VERSIONS = [
  { major: 4, name: 'fastify4', pluginPrefix: 'fastify4-', adapt: (options) => ({ ...options }) },
  { major: 5, name: 'fastify', pluginPrefix: '@fastify/', adapt: withRouterOptions },
];

/** Declares a suite once for each version of Fastify. Its servers are closed after each test. */
export function describeOnEachFastify(title, suite) {
  for (const { major, name, pluginPrefix, adapt } of VERSIONS) {
    describe(`${title}, on Fastify ${major}`, () => {
      const open = [];
      afterEach(() => Promise.all(open.splice(0).map((app) => app.close())));

      const native = (serverOptions = {}) => {
        open.push(load(name)(adapt(serverOptions)));
        return open.at(-1);
      };
      const routed = async (options = {}, serverOptions = {}) => {
        const app = native(serverOptions);
        await app.register(plugin, options);
        return app;
      };
      suite({ major, native, routed, official: (short) => load(pluginPrefix + short) });
    });
  }
}

/** A handler that says which it is, and what it was given. */
export const named = (route) => async (request) => ({ route, params: { ...request.params } });

/** The name that a `named` handler gave, or the status if none ran. */
export async function winner(app, url, { method = 'GET', ...headers } = {}) {
  const response = await app.inject({ method, url, headers });
  return response.statusCode === 200 ? response.json().route : response.statusCode;
}

export async function listen(app) {
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server.address().port;
}

/** Server options for a logger whose entries end up in `entries`. */
export function logTo(entries, level = 'warn') {
  return { logger: { level, stream: { write: (line) => entries.push(JSON.parse(line)) } } };
}

export async function rejection(thenable) {
  try {
    await thenable;
  } catch (error) {
    return error;
  }
  throw new Error('It was expected to reject.');
}
