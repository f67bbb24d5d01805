import { quote } from '../../errors/text';
import { fitsSegment, foldCase, piecesOf } from '../../pattern/segment';
import type { Grammar, Piece, Segment } from '../../pattern/segment';
import { anyText, ANY_CHARACTER, exactText, newState, oneOf, type Nfa } from './nfa';
import { readConstraint } from './regex';

/** What a pattern asks of one segment that is not empty. */
export interface SegmentTest {
  /** Tests with the same key take the same values. */
  readonly key: string;
  /** Whether the test takes one text, any text, or some texts and not others. */
  readonly takes: 'one' | 'any' | 'some';
  /** The text, if `takes` is `'one'`. */
  readonly text: string;
  readonly ignoresCase: boolean;
  readonly hasRegex: boolean;
  /** Whether the real matcher would take the value. */
  fits(value: string): boolean;
  /** The test as an automaton. Calling this may load refa. */
  read(): TestReading;
}

export interface TestReading {
  readonly automaton: Nfa;
  /** Why the automaton and `fits` may disagree on some value, if they may. */
  readonly doubt: string | undefined;
}

export const ANY_VALUE: SegmentTest = {
  key: '*',
  takes: 'any',
  text: '',
  ignoresCase: false,
  hasRegex: false,
  fits: () => true,
  read: () => ({ automaton: anyText([newState(true)]), doubt: undefined }),
};

const tests = new WeakMap<Segment, SegmentTest>();

/** The test for a segment, which must not be a double star. */
export function testOf(segment: Segment, { caseSensitive }: Grammar): SegmentTest {
  if (segment.kind === 'star' || (segment.kind === 'variable' && !segment.constraint)) {
    return ANY_VALUE;
  }
  let test = tests.get(segment);
  if (test) return test;
  const pieces = piecesOf(segment);
  const constraints = pieces.flatMap((piece) => ('constraint' in piece && piece.constraint) || []);
  let reading: TestReading | undefined;
  test = {
    key: [
      caseSensitive,
      ...constraints.map((one) => one.ignoresCase),
      segment.kind,
      segment.key,
    ].join(),
    takes: segment.kind === 'literal' ? 'one' : 'some',
    text: segment.kind === 'literal' ? segment.text : '',
    ignoresCase: !caseSensitive,
    hasRegex: constraints.length > 0,
    fits: (value) => fitsSegment(segment, value, caseSensitive ? value : foldCase(value)),
    read: () => (reading ??= readPieces(pieces, !caseSensitive)),
  };
  tests.set(segment, test);
  return test;
}

function readPieces(pieces: readonly Piece[], ignoresCase: boolean): TestReading {
  const hasChoices = pieces.filter(({ kind }) => kind === 'variable' || kind === 'star').length > 1;
  let doubt: string | undefined;
  const prepend = (next: Nfa, piece: Piece): Nfa => {
    if (piece.kind === 'literal') return exactText(piece.text, ignoresCase, next);
    if (piece.kind === 'one') return oneOf(ANY_CHARACTER, next);
    if (piece.kind === 'star') return anyText(next);
    if (!piece.constraint) return oneOf(ANY_CHARACTER, anyText(next));

    const { automaton, isExact, takesEmpty } = readConstraint(piece.constraint, next);
    const regex = `The regex ${quote(piece.constraint.source)}`;
    if (!isExact)
      doubt = `${regex} has lookaround, \\b, a backreference, a flag or too many states.`;
    // Matching gives up on a segment if its first try leaves a variable empty.
    else if (takesEmpty && hasChoices) doubt = `${regex} may be empty, and shares its segment.`;
    return automaton;
  };
  const automaton = pieces.reduceRight(prepend, [newState(true)]);
  return { automaton, doubt };
}
