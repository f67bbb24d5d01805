import createError from 'http-errors';
import {
  align,
  capture,
  decode,
  escapeSegment,
  joinPaths,
  parse,
  piecesOf,
  readPath,
  segmentsOf,
  unescapeUnreserved,
  type Pattern,
  type RequestPath,
  type Segments,
  type Settings,
} from '#core/adapter';
import type { HostMatcher } from '../host/layers';
import { withoutSegments } from '../request/address';

/**
 * Which spellings of its literals a mount takes. Middleware may answer a request, and the guards
 * outside the router have seen only the URL as it is. So a mount takes `plain` spellings, as
 * Express would, unless a route has had the canonical URL shown to them (`escaped`), or a mounted
 * router is about to (`any`).
 */
export type Leniency = 'plain' | 'escaped' | 'any';

export interface MountFit {
  readonly params: Record<string, unknown>;
  /** The start of the path that the mount took. */
  readonly taken: string;
  /** Its canonical spelling, under `any`. */
  readonly plain: string;
  readonly pattern: string;
}

interface SplitPath extends Segments {
  readonly raw: readonly string[];
}

/** A path, split at most once for all the middleware that looks at it. */
export class Subject {
  private asItIs: SplitPath | undefined = undefined;
  private asRead: RequestPath | undefined = undefined;

  constructor(
    readonly text: string,
    private readonly settings: Settings,
  ) {}

  /** As a table reads it. */
  read(): RequestPath {
    return (this.asRead ??= readPath(this.text, this.settings)!);
  }

  split(leniency: Leniency): SplitPath {
    if (leniency === 'any' && /;|\/\//.test(this.text)) return this.read();
    if (this.asItIs) return this.asItIs;
    const raw = this.text.slice(1).split('/');
    const values = this.text.includes('%') ? raw.map((sent) => decode(sent) ?? sent) : raw;
    return (this.asItIs = { raw, values, keys: segmentsOf(values, this.settings.grammar).keys });
  }
}

/** One path of a `use`. It fits the start of a request's path, up to a slash. */
export class MountPath {
  readonly source: string;
  /** Always open. What its last segment takes is left to the middleware, unless it has a name. */
  private readonly pattern: Pattern;
  /** Goes on where the pattern stops, for what our grammar cannot say. */
  private readonly rest: HostMatcher | undefined;

  constructor(outer: string, written: string, own: string | HostMatcher, { grammar }: Settings) {
    const text = joinPaths(outer, typeof own === 'string' ? own : '').replace(/\/$/, '');
    const pattern = parse(text, grammar);
    this.source = joinPaths(outer, written) || '/';
    this.pattern = pattern.open ? pattern : parse(`${text}/**`, grammar);
    this.rest = typeof own === 'string' ? undefined : own;
  }

  /** It fits every path, and takes nothing of it. */
  get isEverywhere(): boolean {
    return this.pattern.source === '/**' && !this.rest;
  }

  /** Throws an error with the status 400 if a variable cannot be decoded, as Express does. */
  fit(subject: Subject, leniency: Leniency): MountFit | undefined {
    const { pattern, rest, source } = this;
    const path = subject.split(leniency);
    const starts = align(pattern, path);
    if (!starts) return undefined;
    const last = pattern.segments.at(-1)!;
    const count = starts.at(last.kind === 'double-star' && last.name ? -1 : -2)!;
    const raw = path.raw.slice(0, count);

    if (subject.text.includes('%')) {
      if (leniency === 'plain' && !this.isPlainlySpelt(raw, starts)) return undefined;
      if (raw.some((sent) => decode(sent) === undefined)) {
        throw createError(400, 'Escape the path as UTF-8, and write a percent sign as %25.');
      }
    }
    let taken = raw.map((sent) => `/${sent}`).join('');
    if (leniency === 'any' && !`${subject.text}/`.startsWith(`${taken}/`)) {
      const left = withoutSegments(subject.text, raw.filter(Boolean).length);
      taken = subject.text.slice(0, subject.text.length - left.length);
    }
    const plain = leniency === 'any' ? this.plainSpelling(raw, starts) : taken;
    const params = capture(pattern, path, starts);
    if (!rest) return { params, taken, plain, pattern: source };

    const left = subject.text.slice(taken.length);
    const more = rest(left || '/');
    if (!more) return undefined;
    const added = left === '' ? '' : more.path;
    return {
      params: { ...params, ...more.params },
      taken: taken + added,
      plain: plain + added,
      pattern: source,
    };
  }

  private isPlainlySpelt(raw: readonly string[], starts: readonly number[]): boolean {
    return this.pattern.segments.every((segment, i) => {
      const sent = raw[starts[i]!]?.toLowerCase();
      if (segment.kind === 'double-star' || !sent?.includes('%')) return true;
      return piecesOf(segment).every(
        (piece) =>
          piece.kind !== 'literal' || sent.includes(escapeSegment(piece.text).toLowerCase()),
      );
    });
  }

  private plainSpelling(raw: readonly string[], starts: readonly number[]): string {
    const plain = raw.map(unescapeUnreserved);
    this.pattern.segments.forEach((segment, i) => {
      if (segment.kind === 'literal') plain[starts[i]!] = escapeSegment(segment.text);
    });
    return plain.map((text) => `/${text}`).join('');
  }
}
