import type { HostPattern } from '../pattern/host-pattern';
import { mixed } from '../pattern/mixed';
import { Pattern } from '../pattern/pattern';
import { EMPTY_LITERAL, literal, piecesOf, STAR, type Piece } from '../pattern/segment';

/** One full path of a route. */
export interface RoutePattern {
  /** As shown to people: in the host's syntax if it was written so. */
  readonly source: string;
  readonly pattern: Pattern;
  readonly host: HostPattern | undefined;
  /** How many segments at the end came from `host.shape`, and not from a group or prefix. */
  readonly hostSegments: number;
}

/** A way to try a pattern: as written, or with something added to its end. */
export interface Form {
  readonly written: RoutePattern;
  /** With the addition. It is matched and ranked as if the user had written it. */
  readonly pattern: Pattern;
  readonly added: 'nothing' | 'extension' | 'slash';
  /** The listed extension that was added. With `.*` there is none. */
  readonly listed: string | undefined;
}

export interface FormOptions {
  readonly suffixPatternMatch: boolean | readonly string[];
  readonly trailingSlashMatch: boolean | 'redirect';
}

/** The forms of a pattern, in the order in which they are tried. */
export function formsOf(written: RoutePattern, options: FormOptions): Form[] {
  const { pattern, host } = written;
  const { source, segments, grammar } = pattern;
  const asWritten: Form = { written, pattern, added: 'nothing', listed: undefined };
  const last = segments.at(-1)!;
  if (last.kind === 'double-star' || (last.kind === 'literal' && last.text === '')) {
    return [asWritten];
  }

  const withExtension = (listed: string | undefined): Form => {
    const dot = literal(`.${listed ?? ''}`, grammar);
    const pieces: Piece[] = [...piecesOf(last), dot, ...(listed === undefined ? [STAR] : [])];
    const longer =
      last.kind === 'literal' && listed !== undefined
        ? literal(last.text + dot.text, grammar)
        : mixed(pieces, grammar);
    const all = [...segments.slice(0, -1), longer];
    const extended = new Pattern(`${source}.${listed ?? '*'}`, all, grammar);
    return { written, pattern: extended, added: 'extension', listed };
  };

  const { suffixPatternMatch: suffixes, trailingSlashMatch } = options;
  const forms = typeof suffixes === 'object' ? suffixes.map(withExtension) : [];
  if (suffixes === true && !source.includes('.')) forms.push(withExtension(undefined));
  forms.push(asWritten);
  if (trailingSlashMatch || host?.trailingSlash) {
    const slashed = new Pattern(`${source}/`, [...segments, EMPTY_LITERAL], grammar);
    forms.push({ written, pattern: slashed, added: 'slash', listed: undefined });
  }
  return forms;
}
