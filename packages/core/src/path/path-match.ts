import { align } from '../pattern/align';
import { capture, type Variables } from '../pattern/capture';
import { namesIn } from '../pattern/parse';
import { piecesOf } from '../pattern/segment';
import { escapeSegment, rawSlice, unescapeUnreserved } from './escape';
import type { Variant } from './variant';
import type { RequestPath } from './read';

/** A variant that fits the path of one request, and all that can be read from that. */
export class PathMatch {
  private constructor(
    readonly variant: Variant,
    readonly path: RequestPath,
    /** Where each segment of the pattern starts in the path, as `align` gives it. */
    readonly starts: readonly number[],
  ) {}

  static of(variant: Variant, path: RequestPath): PathMatch | undefined {
    const { native } = variant.written;
    const starts = align(variant.pattern, path, native?.emptyVariables);
    if (!starts) return undefined;
    const match = new PathMatch(variant, path, starts);
    if (native?.tail) {
      // `/files//` has no text for `/files/*rest`. The canonical path drops empty segments, and it
      // must still fit the pattern.
      const taken = path.values.slice(starts.at(-2));
      if (!taken.some((value) => value !== '' || native.tail === 'slash')) return undefined;
    }
    // A framework's matcher may throw on a broken escape, and the answer is 400 either way.
    const mustAsk = native?.match && !native.exact && path.fault !== 'broken-escape';
    return mustAsk && !match.nativeParams() ? undefined : match;
  }

  /** The last segment without its extension and dot, if suffix matching cut them off. */
  stem(): string | undefined {
    const { added, listed, pattern } = this.variant;
    if (added !== 'extension') return undefined;
    const value = this.path.values.at(-1)!;
    const last = pattern.segments.at(-1)!;
    if (listed !== undefined || last.kind !== 'mixed') return value.slice(0, -`.${listed}`.length);
    return value.slice(0, last.split(value, this.path.keys.at(-1)!)!.at(-3));
  }

  extension(): string | undefined {
    const stem = this.stem();
    return stem === undefined ? undefined : this.path.values.at(-1)!.slice(stem.length + 1);
  }

  params(): Variables {
    const { pattern, written } = this.variant;
    const params = capture(pattern, this.path, this.starts);
    if (!written.native?.match) return params;
    const own = written.pattern.segments.slice(this.firstNativeSegment()).flatMap(namesIn);
    for (const name of own) delete params[name];
    return { ...params, ...this.nativeParams() } as Variables;
  }

  rawParams(): Variables {
    const { raw } = this.path;
    return capture(this.variant.pattern, this.path, this.starts, {
      part: (index, from, to) => rawSlice(raw[index]!, from, to),
      restPart: (index) => raw[index]!,
    });
  }

  /** The one spelling that guards need to know. */
  canonicalPath(): string {
    return this.plainSpelling(0, true);
  }

  private firstNativeSegment(): number {
    const { pattern, nativeSegments } = this.variant.written;
    return pattern.segments.length - nativeSegments;
  }

  private nativeParams(): Record<string, unknown> | undefined {
    return this.variant.written.native!.match!(
      this.plainSpelling(this.firstNativeSegment(), false),
    );
  }

  /**
   * The path from the pattern's segment `from` on, with literals as the pattern spells them and
   * needless escapes undone. `singleSlashes` drops the empty segments that a double star took, so
   * `/a//b` on `/a/**` gives `/a/b`. An empty segment in the pattern itself always stays, since a
   * guard's path may have it too.
   */
  private plainSpelling(from: number, singleSlashes: boolean): string {
    const { raw, values, keys } = this.path;
    const { segments } = this.variant.written.pattern;
    let text = '';
    for (let i = from; i < segments.length; i++) {
      const segment = segments[i]!;
      const index = this.starts[i]!;
      if (segment.kind === 'double-star') {
        const taken = raw
          .slice(index, this.starts[i + 1])
          .filter((sent, at) => sent !== '' || !singleSlashes || index + at === raw.length - 1);
        text += taken.length === 0 ? '' : `/${unescapeUnreserved(taken.join('/'))}`;
        continue;
      }
      // The variant's segment starts with the written one's pieces, so the extension is left out.
      const tried = this.variant.pattern.segments[i]!;
      const bounds = tried.kind === 'mixed' ? tried.split(values[index]!, keys[index]!)! : [];
      text += '/';
      piecesOf(segment).forEach((piece, p) => {
        text +=
          piece.kind === 'literal'
            ? spellLiteral(piece.text, raw[index]!)
            : unescapeUnreserved(rawSlice(raw[index]!, bounds[p], bounds[p + 1]));
      });
    }
    return text || '/';
  }
}

/**
 * A literal, escaped. Its semicolons stay raw if the client sent one raw, which can only be so
 * under `removeSemicolonContent: false`.
 */
function spellLiteral(text: string, sent: string): string {
  const escaped = escapeSegment(text);
  return sent.includes(';') ? escaped.replaceAll('%3B', ';') : escaped;
}
