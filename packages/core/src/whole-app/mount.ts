import { readPath } from '../path/read';
import { align } from '../pattern/align';
import { parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import type { Grammar } from '../pattern/segment';

/** The path of one call of `use`. */
export interface MountPart {
  /** As it was written, without a final slash. It is `UNKNOWN_PATH` if the framework forgot it. */
  readonly source: string;
  /** In our grammar, if that can say exactly which paths it takes. It ends in a double star. */
  readonly pattern: Pattern | undefined;
  /** The start of a path that it takes, if it fits. */
  take(path: string): string | undefined;
  /** Its router has `alwaysUseFullPath`, so it is fitted to the whole path. */
  readonly isFromRoot: boolean;
}

/** The way from the root of an app to a router. */
export interface Mount {
  /** Outermost first. A `use` without a path adds none. */
  readonly parts: readonly MountPart[];
  /** The parts as they were written, joined: `/orgs/:org/api`. It is empty at the root. */
  readonly source: string;
  /** The parts in our grammar, joined: `/orgs/{org}/api`. There is none if a part has none. */
  readonly pattern: string | undefined;
}

export const UNKNOWN_PATH = '/…';

export const ROOT_MOUNT: Mount = { parts: [], source: '', pattern: '' };

export function mountBelow(outer: Mount, part: MountPart): Mount {
  const start = part.isFromRoot ? ROOT_MOUNT : outer;
  const own = part.pattern?.source.replace(/\/\*\*$/, '');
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
    const starts = align(pattern, readPath(path || '/', reading)!);
    return starts && path.split('/', starts.at(takesRest ? -1 : -2)! + 1).join('/');
  };
  return { source, pattern, take, isFromRoot };
}

/** The start of a path that a mount takes, if the path leads to it. */
export function baseUnder({ parts }: Mount, path: string): string | undefined {
  let base = '';
  for (const part of parts) {
    const start = part.isFromRoot ? '' : base;
    const taken = part.take(path.slice(start.length));
    if (taken === undefined) return undefined;
    base = start + taken.replace(/\/$/, '');
  }
  return base;
}
