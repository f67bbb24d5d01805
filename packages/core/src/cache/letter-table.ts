import type { CacheMemory } from './memory';

export const ASCII = 128;
export const SLASH = 0x2f;

/** A cell holds a letter in its low byte, and in the rest the row to which that letter leads. */
export const LETTER_BITS = 8;
export const LETTER_MASK = 0xff;
/** A free cell. This and the next two are beyond ASCII, so no letter equals them. */
const EMPTY = 0xff;
/** In place of a slash: a literal ends here, but no request has needed the next state yet. */
const NOT_LINKED = 0xfe;
/** A row has taken this cell, and has put no letter in it. */
const RESERVED = 0xfd;

/** All the letters that a literal can start with, and a few more. */
const PRINTABLE = Array.from({ length: 94 }, (_, i) => 0x21 + i);

/** A cell has 23 bits for a row, beside its letter and its sign. */
const MAX_CELLS = 2 ** 23;
/** The search for room starts this many cells before the end. Gaps further back stay empty. */
const SEARCH_WINDOW = 64;
const BYTES_PER_CELL = 8;
/** Enough for a small router, whose table then never has to grow. */
const LEAST_CELLS = 320;

/**
 * The literals of all states, letter by letter, in one flat array (a "double-array trie").
 *
 * A *row* is a point part of the way through some literals. If the letter `c` may come next, then
 * `cells[row + c]` holds `c` and the next row. Every literal ends in a slash, which leads to the
 * first row of the next state.
 *
 * Rows overlap, and fill each other's gaps. No two rows start at the same cell, so if `cells[row + c]`
 * belongs to another row, it holds another letter than `c`.
 */
export class LetterTable {
  cells = new Int32Array(0);
  /** For each row, the number of the state that it is in. 0 is no state. */
  owners = new Int32Array(0);
  /** All cells from here on are empty. */
  private end = ASCII;

  constructor(private readonly memory: CacheMemory) {}

  /**
   * A full table lays out no more letters, even in the middle of a literal. The other half of the
   * cells is left for the first rows of later states.
   */
  get isFull(): boolean {
    return this.end > MAX_CELLS / 2;
  }

  /** Lays out the literals of a new state, which must be ASCII, and gives its first row. */
  add(state: number, literals: readonly string[]): number {
    return this.addRow(state, wordsOf(literals), 0);
  }

  /** Gives the first row of a new state, with room for `addLater` to lay out any literals. */
  addEmpty(state: number): number {
    return this.reserve(state, PRINTABLE);
  }

  addLater(first: number, literals: readonly string[]): void {
    this.addRow(this.owners[first]!, wordsOf(literals), 0, first);
  }

  /** The row at which `text` ends, from a state's `first` row. Gives 0 if it is no literal there. */
  endOf(first: number, text: string): number {
    const { cells } = this;
    let row = first;
    for (let at = 0; at < text.length; at++) {
      const letter = text.charCodeAt(at);
      if (letter >= ASCII || letter === SLASH) return 0;
      const cell = cells[row + letter]!;
      if ((cell & LETTER_MASK) !== letter) return 0;
      row = cell >> LETTER_BITS;
    }
    return cells[row + SLASH] === NOT_LINKED || this.linkFrom(row) !== 0 ? row : 0;
  }

  /** Where the literal that ends at `row` leads. Gives 0 if none ends there, or it has no link yet. */
  linkFrom(row: number): number {
    const cell = this.cells[row + SLASH]!;
    return (cell & LETTER_MASK) === SLASH ? cell >> LETTER_BITS : 0;
  }

  /** Leads the literal that ends at `row` on to the first row of another state. */
  link(row: number, next: number): void {
    this.cells[row + SLASH] = (next << LETTER_BITS) | SLASH;
  }

  /** Lays out the words from offset `at` on. They must be sorted, and be equal before that offset. */
  private addRow(state: number, words: readonly string[], at: number, reserved?: number): number {
    const letters: number[] = [];
    const starts: number[] = [];
    for (let i = 0; i < words.length; i++) {
      const letter = words[i]!.charCodeAt(at);
      if (letter === letters.at(-1)) continue;
      letters.push(letter);
      starts.push(i);
    }
    const row = reserved ?? this.reserve(state, letters);
    for (let i = 0; i < letters.length; i++) {
      const letter = letters[i]!;
      if (letter === SLASH) this.cells[row + SLASH] = NOT_LINKED;
      else if (!this.isFull) {
        const rest = letters.length === 1 ? words : words.slice(starts[i], starts[i + 1]);
        const next = this.addRow(state, rest, at + 1);
        this.cells[row + letter] = (next << LETTER_BITS) | letter;
      }
    }
    return row;
  }

  /** Takes the first free row near the end that has an empty cell for each of these sorted letters. */
  private reserve(state: number, letters: readonly number[]): number {
    let row = Math.max(1, this.end - SEARCH_WINDOW - (letters[0] ?? 0));
    for (; ; row++) {
      if (row + ASCII > this.cells.length) this.grow(row + ASCII);
      const { cells } = this;
      if (this.owners[row] === 0 && letters.every((letter) => cells[row + letter] === EMPTY)) break;
    }
    this.owners[row] = state;
    for (const letter of letters) this.cells[row + letter] = RESERVED;
    this.end = Math.max(this.end, row + (letters.at(-1) ?? 0) + 1);
    return row;
  }

  private grow(needed: number): void {
    const { cells, owners } = this;
    const size = Math.max(LEAST_CELLS, Math.ceil(needed * 1.5));
    this.memory.spend((size - cells.length) * BYTES_PER_CELL);
    (this.cells = new Int32Array(size).fill(EMPTY)).set(cells);
    (this.owners = new Int32Array(size)).set(owners);
  }
}

function wordsOf(literals: readonly string[]): string[] {
  return literals.map((literal) => `${literal}/`).sort();
}
