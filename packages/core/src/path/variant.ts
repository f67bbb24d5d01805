import type { NativePattern } from '../pattern/native-pattern';
import { mixed } from '../pattern/mixed';
import { Pattern } from '../pattern/pattern';
import { EMPTY_LITERAL, literal, piecesOf, STAR, type Piece } from '../pattern/segment';

/** One full path of a route. */
export interface RoutePattern {
  /** As shown to people: in the framework's syntax if it was written so. */
  readonly source: string;
  readonly pattern: Pattern;
  readonly native: NativePattern | undefined;
  /** How many segments at the end came from `native.shape`, and not from a group or prefix. */
  readonly nativeSegments: number;
}

/** A way to try a pattern: as written, or with something added to its end. */
export interface Variant {
  readonly written: RoutePattern;
  /** The pattern with its addition, which is matched and ranked as if the user had written it. */
  readonly pattern: Pattern;
  readonly added: 'nothing' | 'extension' | 'slash';
  /** The listed extension that was added. With `.*` there is none. */
  readonly listed: string | undefined;
}

export interface VariantOptions {
  readonly suffixPatternMatch: boolean | readonly string[];
  readonly trailingSlashMatch: boolean | 'redirect';
}

/** The variants of a pattern, in the order in which they are tried. */
export function variantsOf(written: RoutePattern, options: VariantOptions): Variant[] {
  const { pattern, native } = written;
  const { source, segments, grammar } = pattern;
  const asWritten: Variant = { written, pattern, added: 'nothing', listed: undefined };
  const last = segments.at(-1)!;
  if (last.kind === 'double-star' || (last.kind === 'literal' && last.text === '')) {
    return [asWritten];
  }

  const withExtension = (listed: string | undefined): Variant => {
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
  const variants = typeof suffixes === 'object' ? suffixes.map(withExtension) : [];
  if (suffixes === true && !holdsDot(pattern)) variants.push(withExtension(undefined));
  variants.push(asWritten);
  if (trailingSlashMatch || native?.trailingSlash) {
    const slashed = new Pattern(`${source}/`, [...segments, EMPTY_LITERAL], grammar);
    variants.push({ written, pattern: slashed, added: 'slash', listed: undefined });
  }
  return variants;
}

/**
 * Whether a pattern has a dot. A named type counts as its regex, so that giving `.+` a name changes
 * nothing.
 */
function holdsDot({ source, segments }: Pattern): boolean {
  return (
    source.includes('.') ||
    segments
      .flatMap(piecesOf)
      .some((piece) => piece.kind === 'variable' && piece.constraint?.source.includes('.'))
  );
}
