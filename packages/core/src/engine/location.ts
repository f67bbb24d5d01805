import type { SourceLocation } from '../types/result';

/** V8 writes the text of a stack only when it is first read. */
interface CallSite {
  stack?: unknown;
}

/** How many frames are captured: enough to get through an adapter and its framework. */
const FRAMES = 14;
const FRAME = /^\s*at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/;
/** A file of ours, as source or as a bundle. The group is the folder that holds our packages. */
const OWN_FILE = /^(.*[\\/])(?:core|express|fastify|config|cli)[\\/](?:src|dist)[\\/]/;
/** The files of Express and Fastify that a call passes through, under any alias of the package. */
const FRAMEWORK_FILE =
  /\/node_modules\/(?:express[^/]*\/lib\/(?:application|router\/index)|router\/index|fastify[^/]*\/(?:fastify|lib\/route))\.js$/;
/** Tracers wrap the methods that add routes. */
const TRACER_FILE =
  /\/node_modules\/(?:@opentelemetry|@sentry|dd-trace|elastic-apm-node|newrelic)\//;

/**
 * Notes who is calling. The function that it gives works out the file and line. That function gives
 * `undefined` on an engine whose stacks are not V8's, or in an app's bundle that has no source map.
 */
export function captureLocation(): () => SourceLocation | undefined {
  const site: CallSite = {};
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', FRAMES);
  Error.captureStackTrace?.(site, captureLocation);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return () => locate(site);
}

/** The nearest frame that is not in this library, the framework, a tracer or Node. */
function locate({ stack }: CallSite): SourceLocation | undefined {
  const frames = String(stack)
    .split('\n')
    .flatMap((frame) => {
      const [, where, line] = FRAME.exec(frame) ?? [];
      if (where === undefined || where.startsWith('node:')) return [];
      return { file: where.startsWith('file:') ? filePathOf(where) : where, line: Number(line) };
    });
  // The first frame is the engine's, so it shows where this library is.
  const engine = frames[0]?.file ?? '';
  const packages = OWN_FILE.exec(engine)?.[1];
  const isOurs = (file: string): boolean =>
    file === engine || (packages !== undefined && OWN_FILE.exec(file)?.[1] === packages);
  return frames.find(({ file }) => !isOurs(file) && !onlyPassesOn(file));
}

function onlyPassesOn(file: string): boolean {
  const path = file.replaceAll('\\', '/');
  return FRAMEWORK_FILE.test(path) || TRACER_FILE.test(path);
}

/** What Node's `fileURLToPath` gives. A drive letter or a server's name means Windows. */
function filePathOf(url: string): string {
  const { hostname, pathname } = new URL(url);
  const path = decodeURIComponent(pathname.replace(/%(?![\da-f]{2})/gi, '%25'));
  if (hostname !== '') return `//${hostname}${path}`.replaceAll('/', '\\');
  return /^\/[a-z]:\//i.test(path) ? path.slice(1).replaceAll('/', '\\') : path;
}
