/*
 * This folder has the rules for middleware with a path, which people write guards with. It is not
 * ranked: it runs whenever its path fits. A *mount* (`use`) fits the start of a request's path, and
 * a plain `all` fits the whole of it. A *scope* is the router or the group that it was added to.
 *
 * Invariant: middleware fits every path that a route under the same literals would take.
 */
import { joinPaths } from '../mapping/combine';
import type { Settings } from '../options/settings';
import { decode, escapeSegment, rawSlice, unescapeUnreserved } from '../path/escape';
import { PathMatch } from '../path/path-match';
import { readPath, withSingleSlashes, type RequestPath } from '../path/read';
import type { Variant } from '../path/variant';
import { align, segmentsOf } from '../pattern/align';
import { capture } from '../pattern/capture';
import { parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import { piecesOf } from '../pattern/segment';
import { isMountOf, pathBelow } from './mount';
import { differsOnlyInCaseOrSlash, isSpeltAsWritten } from './spelling';
import { spellsLiteralsAsWritten, type SentSegments } from './spelling';

/**
 * How a request's path is read. `sent` cuts it at its slashes and no more. `table` reads it as the
 * routes do, without matrix content. `loose` ignores all that any router might: case and extra
 * slashes too.
 */
export type MatchMode = 'sent' | 'table' | 'loose';

export interface PathFit {
  /** The pattern as it was written. */
  readonly pattern: string;
  readonly params: Record<string, unknown>;
  /** The pattern in our grammar, if our grammar can express all of it. */
  readonly shape: string | undefined;
  /** The start of the path, which a mount takes off. */
  readonly taken: string;
  /** The whole path, with the literals as the pattern has them. */
  readonly canonical: string;
  /** True if the path spells each literal as the pattern does, in any case: not `/%61dmin`. */
  readonly keepsSpelling: boolean;
  /** A variable has a broken escape. */
  readonly isBroken: boolean;
}

/** The framework's matcher for the start of a path. It may throw on a broken escape. */
export type MountMatcher = (path: string) => false | { path: string; params: object };

const SLASH = 0x2f;
const DOT = 0x2e;

/** A request's path. It is split once in each way, however much middleware looks at it. */
export class SplitPath {
  /** True if every reading gives the same segments, and they are in lower case. */
  readonly isPlain: boolean;
  /** The path in lower case, without needless escapes, matrix content or doubled slashes. */
  readonly loosest: string;
  private readonly readings: { sent?: SentSegments; table?: RequestPath; loose?: RequestPath } = {};

  constructor(
    readonly text: string,
    private readonly settings: Settings,
  ) {
    this.isPlain = !/[^a-z\d\-._~/]|\/\/|.\/$/.test(text);
    if (this.isPlain) this.loosest = text;
    else if (!/[%;]|\/\/|^[^/]/.test(text)) this.loosest = text.toLowerCase();
    else {
      const cut = withSingleSlashes(`/${text.replace(/;[^/]*/g, '')}`);
      this.loosest = unescapeUnreserved(cut).toLowerCase();
    }
  }

  /** A quick test. If it is false, no reading of the path fits middleware that has this `start`. */
  mayStartWith(start: string): boolean {
    const { loosest } = this;
    const { length } = start;
    if (length === 0) return true;
    // Most mounts differ in their last letter or in their length, which is quicker to see.
    if (length > loosest.length || loosest.charCodeAt(length - 1) !== start.charCodeAt(length - 1))
      return false;
    const next = length < loosest.length ? loosest.charCodeAt(length) : SLASH;
    return (next === SLASH || next === DOT) && loosest.startsWith(start);
  }

  asSent(): SentSegments {
    if (this.readings.sent) return this.readings.sent;
    const raw = this.text.slice(1).split('/');
    const values = this.isPlain ? raw : raw.map((sent) => decode(sent) ?? sent);
    const { keys } = segmentsOf(values, this.settings.grammar);
    return (this.readings.sent = { raw, values, keys });
  }

  asRead(reading: 'table' | 'loose'): RequestPath {
    const settings = reading === 'loose' ? loosened(this.settings) : this.settings;
    return (this.readings[reading] ??= readPath(this.text, settings)!);
  }
}

const looseSettings = new WeakMap<Settings, Settings>();

function loosened(settings: Settings): Settings {
  let loose = looseSettings.get(settings);
  if (loose) return loose;
  loose = {
    ...settings,
    grammar: { ...settings.grammar, caseSensitive: false, segments: new Map() },
    trailingSlashMatch: true,
    removeSemicolonContent: true,
    ignoreDuplicateSlashes: true,
  };
  looseSettings.set(settings, loose);
  return loose;
}

/** One path of a `use` or an `all`, joined to one path of its group. */
export interface OnePath {
  readonly source: string;
  /** How `loosest` starts in every path that fits, in any reading: `/api` for `/API/{id}/x`. */
  readonly start: string;
  /** A mount's pattern, with its final `**`, unless the framework's matcher has a say too. */
  readonly exactPattern?: Pattern | undefined;
  readonly literal?: string | undefined;
  fit(path: SplitPath, reading: MatchMode): PathFit | undefined;
}

/** All the paths of a `use` or an `all`. */
export class MiddlewarePath {
  /** The full patterns. */
  readonly sources: readonly string[];
  readonly paths: readonly OnePath[];
  /** The one path of a mount, if that is plain text such as `/api`. */
  readonly literal: string | undefined;
  private loosePaths: readonly OnePath[] | undefined = undefined;
  private readonly isPlain: boolean;
  /** The `start` that all its paths share. */
  readonly start: string;

  constructor(
    private readonly build: (settings: Settings, isLoose: boolean) => OnePath[],
    private readonly settings: Settings,
  ) {
    this.paths = build(settings, false);
    this.sources = [...new Set(this.paths.map(({ source }) => source))];
    this.isPlain = this.sources.every((source) => !/[^ -@[-~]|%|.\/$/.test(source));
    this.literal = this.paths.length === 1 ? this.paths[0]!.literal : undefined;
    const [first, ...others] = this.paths.map(({ start }) => start);
    this.start = others.every((start) => start === first) ? (first ?? '') : '';
  }

  fit(path: SplitPath, reading: MatchMode): PathFit | undefined {
    const isLoose = reading === 'loose' && !(this.isPlain && path.isPlain);
    const paths = isLoose
      ? (this.loosePaths ??= this.build(loosened(this.settings), true))
      : this.paths;
    for (const one of paths) {
      const fit = one.fit(path, isLoose || !path.isPlain ? reading : 'sent');
      if (fit) return fit;
    }
    return undefined;
  }
}

/** The path of a plain `all`. */
export function wholePath(variant: Variant, settings: Settings): OnePath {
  const { source, pattern } = variant.written;
  return {
    source,
    start: literalStart(pattern).toLowerCase(),
    fit(path, reading) {
      const match = PathMatch.of(variant, path.asRead(reading === 'sent' ? 'table' : reading));
      if (!match) return undefined;
      // Read loosely, a path has lost the slash that it may end in.
      const endsInSlash = reading === 'loose' && source.endsWith('/');
      const canonical = match.canonicalPath().replace(/(?<!\/)$/, endsInSlash ? '/' : '');
      const keeps =
        canonical === path.text ||
        differsOnlyInCaseOrSlash(canonical, path.text) ||
        (reading !== 'loose' && isSpeltAsWritten(match, path.text, settings));
      const params = match.params();
      const isBroken = match.path.fault === 'broken-escape';
      return {
        pattern: source,
        params,
        shape: undefined,
        taken: '',
        canonical,
        keepsSpelling: keeps,
        isBroken,
      };
    },
  };
}

/** The path of a `use`. It fits the start of a request's path, up to a slash. */
export class MountPath implements OnePath {
  readonly source: string;
  readonly start: string;
  private readonly shape: string | undefined;
  /** The whole path, if it is plain text such as `/api/v1`. Most are. */
  readonly literal: string | undefined;
  /**
   * The pattern ends in a double star. The segments that this takes are left to the middleware,
   * unless it has a name.
   */
  private readonly pattern: Pattern;
  /** The framework's matcher for the rest of the mount, if our grammar cannot express that. */
  private readonly matcher: MountMatcher | undefined;

  constructor(outer: string, written: string, own: string | MountMatcher, { grammar }: Settings) {
    const text = joinPaths(outer, typeof own === 'string' ? own : '').replace(/\/$/, '');
    const pattern = parse(text, grammar);
    this.source = joinPaths(outer, written) || '/';
    this.pattern = pattern.open ? pattern : parse(`${text}/**`, grammar);
    this.matcher = typeof own === 'string' ? undefined : own;
    this.shape = this.matcher ? undefined : text.replace(/\/\*\*$/, '');
    const start = literalStart(pattern);
    this.start = start.toLowerCase();
    this.literal = start === this.shape ? start : undefined;
  }

  get exactPattern(): Pattern | undefined {
    return this.matcher ? undefined : this.pattern;
  }

  fit(path: SplitPath, reading: MatchMode): PathFit | undefined {
    const { pattern, source, shape, literal } = this;
    // Text that equals the literals needs no aligning, and is canonical as it stands.
    if (reading === 'sent' && literal !== undefined && isMountOf(literal, path.text)) {
      return {
        pattern: source,
        params: {},
        shape,
        taken: literal,
        canonical: path.text,
        keepsSpelling: true,
        isBroken: false,
      };
    }
    const segments = reading === 'sent' ? path.asSent() : path.asRead(reading);
    const starts = align(pattern, segments);
    if (!starts) return undefined;

    const last = pattern.segments.at(-1)!;
    const count = starts.at(last.kind === 'double-star' && last.name ? -1 : -2)!;
    const raw = segments.raw.slice(0, count);
    const head = joined(raw);
    const isAsSent = `${path.text}/`.startsWith(`${head}/`);
    let rest = isAsSent
      ? path.text.slice(head.length)
      : pathBelow(path.text, raw.filter(Boolean).length);
    const isAsWritten = path.isPlain || spellsLiteralsAsWritten(pattern, source, segments, starts);
    let canonical = this.respelt(raw, segments, starts);
    let params: Record<string, unknown> = capture(pattern, segments, starts);

    if (this.matcher) {
      const more = this.matcher(rest || '/');
      if (!more || !isMountOf(more.path, rest || '/')) return undefined;
      const added = rest === '' ? '' : more.path;
      params = { ...params, ...more.params };
      canonical += added.replace(/[^/]+/g, (sent) => this.inOwnCase(sent));
      rest = rest.slice(added.length);
    }
    return {
      pattern: source,
      params,
      shape,
      taken: path.text.slice(0, path.text.length - rest.length),
      canonical: canonical + rest,
      keepsSpelling: isAsSent && isAsWritten,
      isBroken: !path.isPlain && decode(head) === undefined,
    };
  }

  /**
   * Joins the segments that the mount took, with the mount's own literals in place of the client's.
   */
  private respelt(raw: string[], { values, keys }: SentSegments, starts: number[]): string {
    const respelt = [...raw];
    this.pattern.segments.forEach((segment, i) => {
      const at = starts[i]!;
      if (segment.kind !== 'literal' && segment.kind !== 'mixed') return;
      const bounds = segment.kind === 'mixed' ? segment.split(values[at]!, keys[at]!)! : [];
      const text = piecesOf(segment).map((piece, p) =>
        piece.kind === 'literal'
          ? escapeSegment(piece.text)
          : rawSlice(raw[at]!, bounds[p], bounds[p + 1]),
      );
      respelt[at] = raw[at]!.includes(';') ? text.join('').replaceAll('%3B', ';') : text.join('');
    });
    return joined(respelt);
  }

  /**
   * Gives a segment the case that the mount's source has. A matcher does not say which segments are
   * literals, so any that the source contains counts as one.
   */
  private inOwnCase(sent: string): string {
    const words = this.source.split(/[/{}]/);
    if (words.includes(sent)) return sent;
    return words.find((word) => word.toLowerCase() === sent.toLowerCase()) ?? sent;
  }
}

/** The segments that a pattern starts with, as long as they are literals that need no escape. */
function literalStart({ segments }: Pattern): string {
  let start = '';
  for (const segment of segments) {
    if (segment.kind !== 'literal' || !/^[\w\-.~]+$/.test(segment.text)) break;
    start += `/${segment.text}`;
  }
  return start;
}

function joined(segments: readonly string[]): string {
  return segments.length === 0 ? '' : `/${segments.join('/')}`;
}
