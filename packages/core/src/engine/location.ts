import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SourceLocation } from '../types/result';

/** V8 writes the text of a stack only when it is first read. */
interface CallSite {
  stack?: unknown;
}

/** Enough to get through an adapter and its host. */
const FRAMES = 14;
/** A bundler may have taken `__dirname` away. */
const PACKAGES = typeof __dirname === 'string' ? dirname(dirname(dirname(__dirname))) + sep : '\0';

/** Notes who is calling. The function that it gives works out the file and line. */
export function captureLocation(): () => SourceLocation | undefined {
  const site: CallSite = {};
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', FRAMES);
  Error.captureStackTrace(site, captureLocation);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return () => locate(site);
}

/** The nearest frame that is not in this library, another package or Node. */
function locate({ stack }: CallSite): SourceLocation | undefined {
  for (const frame of String(stack).split('\n')) {
    const [, where, line] = /^\s*at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/.exec(frame) ?? [];
    if (where === undefined || where.startsWith('node:')) continue;
    const file = where.startsWith('file:') ? fileURLToPath(where) : where;
    const isOurs =
      file.startsWith(PACKAGES) && /^\w+[\\/](src|dist)[\\/]/.test(file.slice(PACKAGES.length));
    if (!isOurs && !file.includes(`${sep}node_modules${sep}`)) return { file, line: Number(line) };
  }
  return undefined;
}
