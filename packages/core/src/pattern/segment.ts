import type { Constraint, RegexEngine } from './constraint';
import type { VariableTypes } from './variable-types';

/** How patterns are read. One grammar serves all the patterns of a table. */
export interface Grammar {
  readonly separator: string;
  readonly caseSensitive: boolean;
  readonly regex: RegexEngine;
  readonly variableTypes: VariableTypes;
  /** Segments by their source. Routes repeat a few segments many times, and share them. */
  readonly segments: Map<string, Segment>;
}

export function createGrammar(
  separator: string,
  caseSensitive: boolean,
  regex: RegexEngine,
  variableTypes: VariableTypes = new Map(),
): Grammar {
  return { separator, caseSensitive, regex, variableTypes, segments: new Map() };
}

/**
 * Two segments or pieces of one kind with the same `key` match the same text. For a literal the
 * key is its text, folded if case is ignored.
 */
interface Keyed {
  readonly key: string;
}

export interface Literal extends Keyed {
  readonly kind: 'literal';
  readonly text: string;
}

export interface Variable extends Keyed {
  readonly kind: 'variable';
  readonly name: string;
  readonly constraint: Constraint | undefined;
}

/** `*` */
export interface Star extends Keyed {
  readonly kind: 'star';
}

/** `?` */
export interface OneCharacter extends Keyed {
  readonly kind: 'one';
}

/** `**`, or with a name `{*rest}`. */
export interface DoubleStar extends Keyed {
  readonly kind: 'double-star';
  readonly name: string | undefined;
}

export type Piece = Literal | Variable | Star | OneCharacter;

/** Several pieces in one segment, or a lone `?`. */
export interface Mixed extends Keyed {
  readonly kind: 'mixed';
  readonly pieces: readonly Piece[];
  /** Where each piece starts in the value, then the value's length. */
  split(value: string, key: string): number[] | undefined;
}

export type Segment = Literal | Variable | Star | DoubleStar | Mixed;

export const STAR: Star = { kind: 'star', key: '*' };
export const DOUBLE_STAR: DoubleStar = { kind: 'double-star', name: undefined, key: '**' };
export const ONE_CHARACTER: OneCharacter = { kind: 'one', key: '?' };
export const EMPTY_LITERAL: Literal = { kind: 'literal', text: '', key: '' };

const NOT_ASCII = /[\u0080-\uffff]/;

/** One spelling for all cases of a text, in any script. Every character keeps its offset. */
export function foldCase(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  let folded = '';
  for (const char of text) {
    // Through upper case first, so that `σ` and `ς` give the same letter.
    const upper = char.toUpperCase();
    const lower = (upper.length === char.length ? upper : char).toLowerCase();
    folded += lower.length === char.length ? lower : char;
  }
  return folded;
}

export function literal(text: string, grammar: Grammar): Literal {
  return { kind: 'literal', text, key: grammar.caseSensitive ? text : foldCase(text) };
}

/** The pieces of a segment. A double star has none. */
export function piecesOf(segment: Segment): readonly Piece[] {
  if (segment.kind === 'double-star') return [];
  return segment.kind === 'mixed' ? segment.pieces : [segment];
}

/** Whether one segment of a path fits. `key` is the value, folded if case is ignored. */
export function fitsSegment(segment: Segment, value: string, key: string): boolean {
  switch (segment.kind) {
    case 'literal':
      return segment.key === key;
    case 'variable':
      return value !== '' && (segment.constraint?.test(value) ?? true);
    case 'mixed':
      return segment.split(value, key) !== undefined;
    default:
      return value !== '';
  }
}
