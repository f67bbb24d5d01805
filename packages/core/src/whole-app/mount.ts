import { readPath } from '../path/read';
import { align } from '../pattern/align';
import { parse } from '../pattern/parse';
import { Pattern } from '../pattern/pattern';
import type { Grammar } from '../pattern/segment';
import type { RouteRequest } from '../types/request';

/** The path of one call of `use`. */
export interface MountPart {
  /**
   * The path as written, without a final slash. `UNKNOWN_PATH` if the framework has not kept it.
   */
  readonly source: string;
  /**
   * The path in our grammar, if that can say exactly which paths it takes. It ends in a double
   * star.
   */
  readonly pattern: Pattern | undefined;
  /** The start of a path that this part takes: `/orgs/1` of `/orgs/1/teams` for `/orgs/:org`. */
  take(path: string): string | undefined;
  /** True if its router has `alwaysUseFullPath`, so that the part is fitted to the whole path. */
  readonly isFromRoot: boolean;
  /**
   * The paths before this one in a list, as in `use(['/a', '/b'])`. The first that fits is taken.
   */
  readonly earlier?: readonly MountPart[];
  /**
   * Only for a part in a group with conditions: whether a request meets them. `path` is the path
   * that `take` gets.
   */
  readonly admits?: ((request: RouteRequest, path: string) => boolean) | undefined;
}

/** The way from the root of an app to a router. */
export interface Mount {
  /** Outermost first. A `use` without a path adds none. */
  readonly parts: readonly MountPart[];
  /** The parts as they were written, joined: `/orgs/:org/api`. It is empty at the root. */
  readonly source: string;
  /** The parts in our grammar, joined: `/orgs/{org}/api`. `undefined` if a part has no pattern. */
  readonly pattern: string | undefined;
}

export const UNKNOWN_PATH = '/…';

export const ROOT_MOUNT: Mount = { parts: [], source: '', pattern: '' };

export function mountBelow(outer: Mount, part: MountPart): Mount {
  const start = part.isFromRoot ? ROOT_MOUNT : outer;
  const own = part.pattern && withoutRest(part.pattern).source;
  return {
    parts: [...outer.parts, part],
    source: start.source + part.source,
    pattern: start.pattern === undefined || own === undefined ? undefined : start.pattern + own,
  };
}

/** A part that takes what `text`, a pattern in our grammar, fits at the start of a path. */
export function partFromPattern(
  source: string,
  text: string,
  grammar: Grammar,
  isFromRoot = false,
): MountPart {
  const written = parse(text, grammar);
  const pattern = written.open ? written : parse(`${text}/**`, grammar);
  const last = pattern.segments.at(-1)!;
  const takesRest = last.kind === 'double-star' && last.name !== undefined;
  const reading = { grammar, removeSemicolonContent: false, ignoreDuplicateSlashes: false };
  const take = (path: string): string | undefined => {
    const starts = align(pattern, readPath(path, reading)!);
    return starts && path.split('/', starts.at(takesRest ? -1 : -2)! + 1).join('/');
  };
  return { source, pattern, take, isFromRoot };
}

/** The start of a request's path that a mount takes, if the request gets there. */
export function baseUnder(
  { parts }: Mount,
  path: string,
  request: RouteRequest,
): string | undefined {
  let base = '';
  for (const part of parts) {
    const start = part.isFromRoot ? '' : base;
    const rest = path.slice(start.length) || '/';
    const taken = part.take(rest);
    if (taken === undefined || part.admits?.(request, rest) === false) return undefined;
    if (part.earlier?.some((other) => other.take(rest) !== undefined)) return undefined;
    base = start + taken.replace(/\/$/, '');
  }
  return base;
}

/** The parts that make up a mount's path: the last that starts at the root, and those after it. */
export function partsInPath({ parts }: Mount): readonly MountPart[] {
  const lastFromRoot = parts.findLastIndex(({ isFromRoot }) => isFromRoot);
  return parts.slice(Math.max(lastFromRoot, 0));
}

/** A part's pattern without the `**` that stands for the rest of the path. */
export function withoutRest(pattern: Pattern): Pattern {
  const { source, segments, grammar } = pattern;
  if (!source.endsWith('/**')) return pattern;
  return new Pattern(source.slice(0, -'/**'.length), segments.slice(0, -1), grammar);
}
