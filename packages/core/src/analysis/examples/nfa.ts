/*
 * Automata over characters, for the text of one segment. Running several side by side finds one
 * word for each way to pass some and fail the others. For `\d+` and `[0-9a-f]{2}`, those are `x`
 * (neither), `1` (the first), `1a` (the second) and `11` (both).
 */
import { COST, type Budget } from './budget';

/** Code points, in rising ranges that include their ends. */
export type Characters = readonly { readonly min: number; readonly max: number }[];

export interface NfaState {
  readonly id: number;
  readonly isEnd: boolean;
  readonly edges: { readonly characters: Characters; readonly to: Nfa }[];
}

/**
 * An automaton over characters, as the list of its start states. It is built from the end
 * backwards, so a function here takes the automaton for what follows.
 */
export type Nfa = readonly NfaState[];

const LAST_CHARACTER = 0x10ffff;
export const ANY_CHARACTER: Characters = [{ min: 0, max: LAST_CHARACTER }];

/** The characters that read best in an example come first. None needs an escape in a path. */
const PLAIN = [
  ...'x1abcdefghijklmnopqrstuvwyz023456789-_.~XABCDEFGHIJKLMNOPQRSTUVWYZ',
  ...",=:@!$&'()*+",
].map((char) => char.codePointAt(0)!);

export const PLAIN_CHARACTERS = charactersOf(String.fromCodePoint(...PLAIN));

let lastId = 0;

export function newState(isEnd = false): NfaState {
  return { id: ++lastId, isEnd, edges: [] };
}

export function oneOf(characters: Characters, next: Nfa): Nfa {
  const state = newState();
  state.edges.push({ characters, to: next });
  return [state];
}

/** Any text, the empty one included. */
export function anyText(next: Nfa): Nfa {
  const state = newState();
  const loop = [state, ...next];
  state.edges.push({ characters: ANY_CHARACTER, to: loop });
  return loop;
}

export function exactText(text: string, ignoresCase: boolean, next: Nfa): Nfa {
  return [...text].reduceRight((rest, char) => {
    const cases = ignoresCase ? [char.toLowerCase(), char.toUpperCase()] : [];
    const spellings = [char, ...cases.filter(({ length }) => length === char.length)];
    return oneOf(charactersOf(spellings.join('')), rest);
  }, next);
}

export function charactersOf(text: string): Characters {
  const codes = [...new Set(text)].map((char) => char.codePointAt(0)!);
  return codes.sort((a, b) => a - b).map((code) => ({ min: code, max: code }));
}

function hasCharacter(characters: Characters, code: number): boolean {
  let [low, high] = [0, characters.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (characters[middle]!.max < code) low = middle + 1;
    else high = middle;
  }
  return low < characters.length && characters[low]!.min <= code;
}

export function accepts(automaton: Nfa, text: string): boolean {
  let states = automaton;
  for (const char of text) states = after(states, char.codePointAt(0)!);
  return states.some(({ isEnd }) => isEnd);
}

export interface WordSearch {
  /** The automata to tell apart. No two may share an end state. */
  readonly automata: readonly Nfa[];
  /** Every word must be one that this automaton takes. */
  readonly within: Nfa;
  /** No word may be one that this automaton takes. */
  readonly except: Nfa;
  /** Characters that no word may hold. */
  readonly forbidden: Characters;
}

/**
 * One word for each set of the automata that take some word together. Each is the shortest word of
 * plain characters, or else the shortest of any characters. The empty word is never tried.
 */
export function distinctWords(search: WordSearch, budget: Budget): string[] {
  const { automata, within, except, forbidden } = search;
  const start = [...within, ...except, ...automata.flat()];
  const [wanted, unwanted] = [new Set(reachableFrom(within)), new Set(reachableFrom(except))];
  const alphabet = alphabetFor(reachableFrom(start), forbidden, budget);
  const words = new Map<string, string>();
  const seen = new Set<string>();
  const plain: [string, Nfa][] = [['', start]];
  const odd: [string, Nfa][] = [];

  for (let p = 0, o = 0; p < plain.length || o < odd.length;) {
    const [word, states] = p < plain.length ? plain[p++]! : odd[o++]!;
    const key = word === '' ? '' : keyOf(states);
    if (seen.has(key)) continue;
    seen.add(key);
    const ends = states.filter(({ isEnd }) => isEnd);
    const isWanted = ends.some((end) => wanted.has(end)) && !ends.some((end) => unwanted.has(end));
    if (word !== '' && isWanted && !words.has(keyOf(ends))) words.set(keyOf(ends), word);

    budget.spend(COST.lookup * states.length * alphabet.length);
    for (const code of alphabet) {
      const next = after(states, code);
      if (!next.some((state) => wanted.has(state))) continue;
      const queue = o === 0 && hasCharacter(PLAIN_CHARACTERS, code) ? plain : odd;
      queue.push([word + String.fromCodePoint(code), next]);
    }
  }
  return [...words.values()];
}

/** A key that is equal for equal sets of states. */
export function keyOf(states: readonly { readonly id: number }[]): string {
  return states
    .map(({ id }) => id)
    .sort((a, b) => a - b)
    .join();
}

function reachableFrom(automaton: Nfa): NfaState[] {
  const states = new Set(automaton);
  for (const { edges } of states) for (const { to } of edges) to.forEach((one) => states.add(one));
  return [...states];
}

function after(states: Nfa, code: number): Nfa {
  const next = new Set<NfaState>();
  for (const { edges } of states) {
    for (const { characters, to } of edges) {
      if (hasCharacter(characters, code)) for (const state of to) next.add(state);
    }
  }
  return [...next];
}

/** One character for each group of characters that no edge tells apart, plainest first. */
function alphabetFor(states: readonly NfaState[], forbidden: Characters, budget: Budget): number[] {
  const byRanges = new Map<string, Characters>();
  for (const characters of new Set(states.flatMap(({ edges }) => edges.map((e) => e.characters)))) {
    byRanges.set(characters.map(({ min, max }) => `${min}-${max}`).join(), characters);
  }
  const sets = [...byRanges.values()];
  const borders = [...sets, forbidden].flat().flatMap(({ min, max }) => [min, max + 1]);
  // A space stands for the characters that need an escape, since it is the easiest to read.
  const codes = new Set([...PLAIN, 0x20, ...borders.sort((a, b) => a - b)]);
  budget.spend(COST.lookup * (states.length + codes.size * sets.length));

  const byGroup = new Map<string, number>();
  for (const code of codes) {
    if (code > LAST_CHARACTER || hasCharacter(forbidden, code)) continue;
    const group = sets.map((set) => Number(hasCharacter(set, code))).join('');
    if (!byGroup.has(group)) byGroup.set(group, code);
  }
  return [...byGroup.values()];
}
