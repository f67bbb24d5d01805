import { createRequire } from 'node:module';
import { plugin } from 'bestmatch/fastify';
import { gte } from 'semver';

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

/** To try another Fastify, set `FASTIFY` to the folder of its package. */
const { FASTIFY } = process.env;

/** Declares a suite once for each major version of Fastify. Its servers are closed after each test. */
export function describeOnEachFastify(title, suite) {
  for (const name of FASTIFY ? [FASTIFY] : ['fastify4', 'fastify']) describeOn(name, title, suite);
}

/** Declares it on 5.1 too, whose requests read the host in a way of their own. */
export function describeOnFastify51Too(title, suite) {
  if (!FASTIFY) describeOn('fastify510', title, suite);
  describeFromOldestFastify(title, suite);
}

/** Declares a suite on each major version, and on the oldest Fastify of the peer range. */
export function describeFromOldestFastify(title, suite) {
  if (!FASTIFY) describeOn('fastify-oldest', title, suite);
  describeOnEachFastify(title, suite);
}

function describeOn(name, title, suite) {
  const { version } = load(`${name}/package.json`);
  const [major, minor] = version.split('.').map(Number);
  const pluginPrefix = major === 4 ? 'fastify4-' : '@fastify/';
  const adapt = gte(version, '5.5.0') ? withRouterOptions : (options) => ({ ...options });
  // Before this error came, a value over `maxParamLength` got a 404.
  const tooLongStatus = load(name).errorCodes.FST_ERR_MAX_PARAM_LENGTH ? 414 : 404;

  describe(`${title}, on Fastify ${major}.${minor}`, () => {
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
    const official = (short) => load(pluginPrefix + short);
    suite({ major, tooLongStatus, native, routed, official });
  });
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
