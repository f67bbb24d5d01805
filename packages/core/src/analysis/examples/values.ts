import { foldCase } from '../../pattern/segment';
import { charactersOf, distinctWords, exactText, newState } from './nfa';
import type { Characters } from './nfa';
import type { Budget } from './budget';
import { ANY_VALUE, type SegmentTest } from './segment-test';

/** What the segments of a path, or the labels of a host name, may be. */
export interface Alphabet {
  readonly name: string;
  readonly forbidden: Characters;
  /** Where a segment may be empty. */
  readonly empty: 'anywhere' | 'last' | 'nowhere';
}

const SURROGATES = { min: 0xd800, max: 0xdfff };

export const PATHS: Alphabet = { name: 'path', forbidden: [SURROGATES], empty: 'anywhere' };

/** For tables that ignore duplicate slashes. */
export const SINGLE_SLASH_PATHS: Alphabet = { ...PATHS, empty: 'last' };

/** A host name is put in lower case, and has no space, dot, slash or colon in a label. */
export const HOSTS: Alphabet = {
  name: 'host',
  forbidden: [{ min: 0, max: 0x20 }, ...charactersOf('./:'), { min: 0x41, max: 0x5a }, SURROGATES],
  empty: 'nowhere',
};

/**
 * These values are tried before any automaton is built, and each built-in type takes one of them.
 * So a search that needs only its first example seldom has to read a regex.
 */
const USUAL_VALUES = ['x', '1', '2024-01-01', '00000000-0000-0000-0000-000000000000'];

/** A path with one of these is refused, whatever fits it. */
const DOT_SEGMENTS = ['.', '..'].flatMap((text) => exactText(text, false, [newState(true)]));

/** The literals that patterns have at one segment. */
export interface Literals {
  isLiteral(value: string): boolean;
  all(): readonly SegmentTest[];
}

/** Finds the values to try for one segment. */
export class SegmentValues {
  /** The reasons why a value may have been missed. */
  readonly doubts = new Set<string>();
  private readonly knownWords = new Map<string, readonly string[]>();

  constructor(private readonly budget: Budget) {}

  /** For each way to pass and fail the tests, a value that is no literal. A way may come twice. */
  *besideLiterals(
    tests: readonly SegmentTest[],
    literals: Literals,
    alphabet: Alphabet,
  ): Generator<string> {
    const { isLiteral } = literals;
    if (tests.length === 0) {
      let value = isLiteral('x') ? '1' : 'x';
      for (let n = 2; isLiteral(value); n++) value = `x${n}`;
      return yield value;
    }
    const hasRegex = tests.some((test) => test.hasRegex);
    yield* USUAL_VALUES.slice(0, hasRegex ? undefined : 1).filter((value) => !isLiteral(value));

    // There may be thousands of literals, so the search avoids them only if it has just found one.
    const words = this.words(tests, ANY_VALUE, [], alphabet);
    const free = words.some(isLiteral)
      ? this.words(tests, ANY_VALUE, literals.all(), alphabet)
      : words;
    for (const word of free) {
      // `report.x` reads better than `report.`, which is the shortest value of `report.*`.
      if (word.endsWith('.') && !isLiteral(`${word}x`)) yield `${word}x`;
      yield word;
    }
  }

  /**
   * The spellings of a literal that the tests tell apart. If `me` ignores case and a case-sensitive
   * `[a-z]+` stands beside it, both `me` and a spelling with a capital are given.
   */
  *spellings(
    literal: SegmentTest,
    tests: readonly SegmentTest[],
    alphabet: Alphabet,
  ): Generator<string> {
    if (alphabet === HOSTS) return yield foldCase(literal.text);
    yield literal.text;
    const strict = literal.ignoresCase ? tests.filter(({ ignoresCase }) => !ignoresCase) : [];
    if (strict.length > 0) yield* this.words(strict, literal, [], alphabet);
  }

  private words(
    tests: readonly SegmentTest[],
    within: SegmentTest,
    avoided: readonly SegmentTest[],
    { name, forbidden }: Alphabet,
  ): readonly string[] {
    const keys = [tests, avoided].map((list) => list.map((test) => test.key).sort());
    const key = JSON.stringify([name, within.key, keys]);
    const readings = tests.map((test) => test.read());
    for (const { doubt } of readings) if (doubt) this.doubts.add(doubt);
    let words = this.knownWords.get(key);
    if (!words) {
      const except = [...DOT_SEGMENTS, ...avoided.flatMap((test) => test.read().automaton)];
      const automata = readings.map(({ automaton }) => automaton);
      const search = { automata, within: within.read().automaton, except, forbidden };
      this.knownWords.set(key, (words = distinctWords(search, this.budget)));
    }
    return words;
  }
}
