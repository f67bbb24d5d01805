import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { currentInspection } from './inspection';

export interface SourceLocation {
  readonly file: string;
  readonly line: number;
}

/** V8 writes the text of a stack only when it is first read. */
export interface CallSite {
  stack?: unknown;
}

/** Capturing a stack costs more than adding a route, so by default big tables stop early. */
const RECORDED_BY_DEFAULT = 500;
/** Enough to get through an adapter and its host. */
const FRAMES = 14;
/** A bundler may have taken `__dirname` away. */
const PACKAGES = typeof __dirname === 'string' ? dirname(dirname(dirname(__dirname))) + sep : '\0';

export function captureSite(index: number, option: boolean | undefined): CallSite | undefined {
  if (!currentInspection() && !(option ?? index < RECORDED_BY_DEFAULT)) return undefined;
  const site: CallSite = {};
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, 'stackTraceLimit', FRAMES);
  Error.captureStackTrace(site, captureSite);
  Reflect.set(Error, 'stackTraceLimit', limit);
  return site;
}

/** The nearest frame that is not in this library, another package or Node. */
export function locate({ stack }: CallSite): SourceLocation | undefined {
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
