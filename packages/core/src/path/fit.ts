import { align } from '../pattern/align';
import { capture, type Variables } from '../pattern/capture';
import { namesIn } from '../pattern/parse';
import { piecesOf } from '../pattern/segment';
import { escapeSegment, rawSlice, unescapeUnreserved } from './escape';
import type { Form } from './form';
import type { RequestPath } from './read';

/** A form laid over the path of one request, and all that can be read from that. */
export class Fit {
  private constructor(
    readonly form: Form,
    readonly path: RequestPath,
    /** As `align` gives them. */
    readonly starts: readonly number[],
  ) {}

  static of(form: Form, path: RequestPath): Fit | undefined {
    const { host } = form.written;
    const starts = align(form.pattern, path, host?.emptyVariables);
    if (!starts) return undefined;
    const fit = new Fit(form, path, starts);
    if (host?.tail) {
      // Empty segments are no text: the canonical path drops them, and must still fit the pattern.
      const taken = path.values.slice(starts.at(-2));
      if (!taken.some((value) => value !== '' || host.tail === 'slash')) return undefined;
    }
    // A host's matcher may throw on a broken escape, and the answer is 400 either way.
    const mustAsk = host?.match && !host.exact && path.fault !== 'broken-escape';
    return mustAsk && !fit.hostParams() ? undefined : fit;
  }

  /** The last segment without its extension and dot, if suffix matching cut them off. */
  stem(): string | undefined {
    const { added, listed, pattern } = this.form;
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
    const { pattern, written } = this.form;
    const params = capture(pattern, this.path, this.starts);
    if (!written.host?.match) return params;
    const own = written.pattern.segments.slice(this.firstHostSegment()).flatMap(namesIn);
    for (const name of own) delete params[name];
    return { ...params, ...this.hostParams() } as Variables;
  }

  rawParams(): Variables {
    const { raw } = this.path;
    return capture(this.form.pattern, this.path, this.starts, {
      part: (index, from, to) => rawSlice(raw[index]!, from, to),
      restPart: (index) => raw[index]!,
    });
  }

  /** The one spelling that guards need to know. */
  canonicalPath(): string {
    return this.plainSpelling(0, true);
  }

  private firstHostSegment(): number {
    const { pattern, hostSegments } = this.form.written;
    return pattern.segments.length - hostSegments;
  }

  private hostParams(): Record<string, unknown> | undefined {
    return this.form.written.host!.match!(this.plainSpelling(this.firstHostSegment(), false));
  }

  /**
   * The pattern's own literals and what the rest took, from one of its segments to its end. An empty
   * segment that the pattern itself has a place for always stays, since a guard may have one too.
   */
  private plainSpelling(from: number, singleSlashes: boolean): string {
    const { raw, values, keys } = this.path;
    const { segments } = this.form.written.pattern;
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
      // The form's segment starts with the written one's pieces, so the extension is left out.
      const tried = this.form.pattern.segments[i]!;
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

/** A raw semicolon is still in a segment only where semicolons are kept, and needs no escape. */
function spellLiteral(text: string, sent: string): string {
  const escaped = escapeSegment(text);
  return sent.includes(';') ? escaped.replaceAll('%3B', ';') : escaped;
}
