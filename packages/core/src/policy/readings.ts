/*
 * Turns a route's pattern, or a request's path, into the parts that filters are compared with.
 * Where two routers could read a path in different ways, there is one list of parts for each way.
 */
import { BestmatchError } from '../errors/error';
import { decode } from '../path/escape';
import { isDotSegment, pathOf, type PathReading } from '../path/read';
import { variantsOf, type RoutePattern, type VariantOptions } from '../path/variant';
import { parse } from '../pattern/parse';
import { DOUBLE_STAR, EMPTY_LITERAL, type Grammar, type Segment } from '../pattern/segment';
import type { PathPart } from './path-filter';

/** How a table reads paths. Every `Settings` has this. */
export interface TableRules extends PathReading, VariantOptions {
  readonly contextPath: string;
  /** The route is `'/'` under a framework's prefix, so it is like the root of a mounted router. */
  readonly isOnPrefix?: boolean;
}

/** What is needed of a match. Every `RouteMatch` has this. */
export interface MatchedPath {
  readonly url: string;
  readonly canonicalPath: string;
  readonly extension?: string | undefined;
}

export interface Readings {
  /** An interceptor's `path` has to fit one of these. */
  readonly loose: readonly (readonly PathPart[])[];
  /** An `exclude` has to fit all of these. If there are none, nothing is excluded. */
  readonly strict: readonly (readonly PathPart[])[];
}

type PatternSegments = readonly Segment[];

const ANY_VALUE: Segment = { kind: 'variable', name: '', constraint: undefined, key: '{}' };
const ANY_PATH: readonly PathPart[] = [{ segment: DOUBLE_STAR, ignoresCase: true }];
const EMPTY_SEGMENT = /\/(?:;[^/]*)?\//;

/** Reads the paths of one route for the interceptors of one table, which may be a table above it. */
export class RouteReader {
  /** Whether `/admin` and `/admin/` may be one path to the route or to either table. */
  readonly ignoresFinalSlash: boolean;
  private readonly eitherIgnoresCase: boolean;
  private readonly bothIgnoreCase: boolean;
  /** The segments of the mounts, or `undefined` if they are not known. */
  private readonly mount: PatternSegments | undefined;

  constructor(
    private readonly patterns: readonly RoutePattern[],
    private readonly outer: TableRules,
    private readonly inner: TableRules,
    mount: string | undefined,
  ) {
    // A RegExp has flags of its own, so it may ignore case and a final slash.
    const isOpaque = patterns.some(({ native }) => native?.opaque);
    const caseSensitive = [outer, inner].map(({ grammar }) => grammar.caseSensitive);
    this.eitherIgnoresCase = isOpaque || caseSensitive.includes(false);
    this.bothIgnoreCase = !caseSensitive.includes(true);
    this.mount = mountSegments(mount, outer.grammar);
    this.ignoresFinalSlash =
      isOpaque ||
      outer.trailingSlashMatch !== false ||
      inner.trailingSlashMatch !== false ||
      patterns.some(({ native }) => native?.trailingSlash);
  }

  /** The readings of one pattern of the route. The first loose one stands for all of its paths. */
  ofPattern(written: RoutePattern): Readings {
    const { mount } = this;
    if (!mount) return { loose: [ANY_PATH], strict: [ANY_PATH] };
    const [whole, ...withSlash] = this.join(mount, written.pattern.segments);
    const withExtensions = variantsOf(written, this.inner)
      .filter(({ added }) => added === 'extension')
      .map(({ pattern }) => [...mount, ...pattern.segments]);
    return {
      loose: [whole, this.flatten(whole), ...withSlash, ...withExtensions].map((segments) =>
        this.loosely(segments, mount.length),
      ),
      strict: [whole.map((segment) => ({ segment, ignoresCase: this.bothIgnoreCase }))],
    };
  }

  /**
   * The readings of a request's path. There are none if it has a dot segment, as in
   * `/public/..%2Fadmin`, since nothing can tell where a handler will take that.
   */
  ofMatch({ url, canonicalPath, extension }: MatchedPath, base: string): Readings | undefined {
    const front = valuesOf(base);
    const [whole, ...withSlash] = this.join(front, valuesOf(canonicalPath));
    const flat = this.flatten(whole, front.length);
    if (flat.some((segment) => isDotSegment(segment.key))) return undefined;
    const readings = flat === whole ? [whole] : [whole, flat];

    // The canonical path of `/admin//login` is `/admin/login`, but the route `/admin/**` gets it.
    const hasLostSlashes = !this.inner.ignoreDuplicateSlashes && EMPTY_SEGMENT.test(pathOf(url)!);
    // Under the prefix `/files/**`, the final slash of `/files/a/` may be part of a value.
    const mayHaveLostFinalSlash =
      this.inner.isOnPrefix &&
      canonicalPath.endsWith('/') &&
      this.patterns.some(({ pattern }) => pattern.open);
    const strict =
      hasLostSlashes || mayHaveLostFinalSlash
        ? []
        : readings.map((one) => this.strictly(one, front.length));
    readings.push(...withSlash);
    if (extension !== undefined) {
      readings.push([...whole.slice(0, -1), value(`${whole.at(-1)!.key}.${extension}`)]);
    }
    return { loose: readings.map((one) => this.loosely(one, front.length)), strict };
  }

  /**
   * Joins the segments of a mount and of a path below it. The root of a router at `/admin` has two
   * paths, so it gives `/admin` and then `/admin/`.
   */
  private join(
    mount: PatternSegments,
    own: PatternSegments,
  ): [own: PatternSegments, ...withSlash: PatternSegments[]] {
    const endsInSlash = own.at(-1)!.key === '';
    const isRoot = this.inner.isOnPrefix || (own.length === 1 && endsInSlash);
    const whole = [...mount, ...own];
    const bare = endsInSlash ? whole.slice(0, -1) : whole;
    return isRoot && bare.length > 0 ? [bare, [...bare, EMPTY_LITERAL]] : [whole];
  }

  /** The parts for `path`. A mount's segments ignore case, since any router may have taken them. */
  private loosely(segments: PatternSegments, mountDepth: number): PathPart[] {
    const isEmptyVariable = this.patterns.some(({ native }) => native?.emptyVariables);
    return segments.map((segment, i) => ({
      segment,
      ignoresCase: this.eitherIgnoresCase || i < mountDepth,
      isEmptyVariable,
    }));
  }

  /**
   * The parts for `exclude`. A variable's value keeps its case, since a handler may tell `Login`
   * from `login`.
   */
  private strictly(values: PatternSegments, mountDepth: number): PathPart[] {
    const [{ pattern }] = this.patterns as [RoutePattern];
    const isFixed = this.patterns.length === 1 && pattern.doubleStars === Number(pattern.open);
    const isLiteral = (i: number): boolean =>
      isFixed && pattern.segments[i - mountDepth]?.kind === 'literal';
    return values.map((segment, i) => ({
      segment,
      ignoresCase: this.bothIgnoreCase && isLiteral(i),
    }));
  }

  /**
   * The segments as a looser reader would have them: without empty ones, split at escaped slashes,
   * and without the matrix content that only the outer table cuts. So `/a//b%2Fc` gives `a`, `b`
   * and `c`. Most lists come back unchanged.
   */
  private flatten(segments: PatternSegments, mountDepth = 0): PatternSegments {
    const { outer, inner } = this;
    const isOdd = (segment: Segment, i: number): boolean =>
      segment.kind === 'literal' &&
      (segment.text === '' ? i < segments.length - 1 : /[/\\;]/.test(segment.text));
    if (!segments.some(isOdd)) return segments;
    return segments
      .flatMap((segment, i) => {
        if (segment.kind !== 'literal') return segment;
        const cutsMatrix =
          i < mountDepth || (outer.removeSemicolonContent && !inner.removeSemicolonContent);
        const text = cutsMatrix ? segment.text.split(';', 1)[0]! : segment.text;
        return text.split(/[/\\]/).map(value);
      })
      .filter(({ key }, i, all) => key !== '' || i === all.length - 1);
  }
}

function value(text: string): Segment {
  return { kind: 'literal', text, key: text };
}

function valuesOf(path: string): Segment[] {
  const raw = path.split('/').slice(1);
  return raw.map((segment) => value(decode(segment) ?? segment));
}

/**
 * The segments of a mount. Its constraints are left out, since the name of a type may mean
 * something else in the mount's own router.
 */
function mountSegments(mount: string | undefined, grammar: Grammar): Segment[] | undefined {
  if (mount === undefined) return undefined;
  try {
    return parse(mount.replace(/\/$/, ''), grammar).segments.map((segment) =>
      segment.kind === 'literal' || segment.kind === 'double-star' ? segment : ANY_VALUE,
    );
  } catch (error) {
    if (error instanceof BestmatchError) return undefined;
    throw error;
  }
}
