/*
 * Turns a regex into an automaton. This is the only file that uses the library refa, which takes
 * longer to load than all of bestmatch. So it is called only when a search cannot do without it.
 */
import type { CharSet, JS, NFA } from 'refa';
import { refa } from '../../libraries/on-demand';
import type { Constraint } from '../../pattern/constraint';
import { anyText, ANY_CHARACTER, newState, oneOf, PLAIN_CHARACTERS } from './nfa';
import type { Nfa, NfaState } from './nfa';

/** The automaton of a regex. If it is not exact, it takes more than the regex does. */
export interface RegexNfa {
  readonly automaton: Nfa;
  readonly isExact: boolean;
  /** The regex takes the empty text too. The automaton never does. */
  readonly takesEmpty: boolean;
}

/** A piece of a RegExp for whole paths, from one slash to the next slash or to the path's end. */
export interface Stretch extends Pick<RegexNfa, 'automaton' | 'takesEmpty'> {
  /**
   * The places that the stretch joins. A *place* is a state of the RegExp just after a slash, and
   * the path starts at place 0.
   */
  readonly from: number;
  readonly to: number | 'end';
}

type RegexNode = NFA.Node;

const [SLASH, PERCENT] = [0x2f, 0x25];

/** The values that a constraint takes, followed by `next`. */
export function readConstraint({ portable, ignoresCase }: Constraint, next: Nfa): RegexNfa {
  const flags = ignoresCase ? 'isu' : 'su';
  const read = portable === undefined ? undefined : readRegex({ source: portable, flags }, '');
  if (!read) {
    return { automaton: oneOf(ANY_CHARACTER, anyText(next)), isExact: false, takesEmpty: false };
  }
  const { initial, finals } = read.nfa;
  const automaton = copy(initial, (node) => (finals.has(node) ? next : []));
  return { automaton, isExact: read.isExact, takesEmpty: finals.has(initial) };
}

/**
 * Cuts a framework's RegExp at its slashes. `/^\/users\/(\d+)$/` gives two stretches: `users` from
 * place 0 to place 1, and `\d+` from place 1 to the end.
 */
export function readPathRegExp(
  regex: RegExp,
): { stretches: Stretch[]; isExact: boolean } | undefined {
  const read = readRegex({ source: regex.source, flags: regex.flags }, '[^]*');
  if (!read) return undefined;
  const { initial, finals } = read.nfa;
  const afterSlash = (node: RegexNode): RegexNode[] =>
    [...node.out].filter(([, via]) => via.has(SLASH)).map(([to]) => to);
  const nodes = [...read.nfa.nodes()];
  const places = [...new Set(nodes.flatMap(afterSlash))];

  const stretches: Stretch[] = [];
  const addFrom = (from: number, start: RegexNode): void => {
    for (const [to, place] of [['end', undefined] as const, ...places.entries()]) {
      const isLast = (node: RegexNode): boolean =>
        place ? !!node.out.get(place)?.has(SLASH) : finals.has(node);
      const end = [newState(true)];
      let takesText = false;
      const following = (node: RegexNode): Nfa => (isLast(node) ? ((takesText = true), end) : []);
      const automaton = copy(start, following, decoded);
      const takesEmpty = isLast(start);
      if (!takesText && !takesEmpty) continue;
      stretches.push({ from, to: to === 'end' ? to : to + 1, automaton, takesEmpty });
    }
  };
  for (const start of afterSlash(initial)) addFrom(0, start);
  places.forEach((start, i) => addFrom(i + 1, start));

  // The RegExp sees `%20` as three characters, and the automaton sees one. The two agree only where
  // the RegExp takes `%` in a repeat, such as `[^/]+`.
  const repeatsEscapes = ({ out }: RegexNode): boolean =>
    [...out].every(([to, via]) => !via.has(PERCENT) || !!to.out.get(to)?.has(PERCENT));
  return { stretches, isExact: read.isExact && nodes.every(repeatsEscapes) };
}

/** A RegExp sees a path escaped. So it takes the characters that need an escape if it takes `%`. */
function decoded(via: CharSet): CharSet {
  const { CharSet } = refa();
  const plain = CharSet.empty(via.maximum).union(PLAIN_CHARACTERS);
  return via.has(PERCENT) ? via.union(plain.negate()) : via.intersect(plain);
}

/**
 * `unanchored` is what may stand before and after an alternative that has no `^` or `$`. Any other
 * assertion is left out, and the result is then not exact. A backreference gives no result.
 */
function readRegex(
  literal: JS.Literal,
  unanchored: string,
): { nfa: NFA; isExact: boolean } | undefined {
  const { JS, NFA } = refa();
  for (const assertions of ['throw', 'ignore'] as const) {
    try {
      const alternatives = JS.Parser.fromLiteral(literal).ast.pattern.alternatives.map(
        ({ elements }) => {
          const texts = elements.map(({ raw }) => raw);
          const before = texts[0] === '^' ? (texts.shift(), '') : unanchored;
          const after = texts.at(-1) === '$' ? (texts.pop(), '') : unanchored;
          return before + texts.join('') + after;
        },
      );
      const parser = JS.Parser.fromLiteral({ ...literal, source: alternatives.join('|') });
      const { expression, maxCharacter } = parser.parse({ assertions });
      return { nfa: NFA.fromRegex(expression, { maxCharacter }), isExact: assertions === 'throw' };
    } catch {
      // refa throws for what no automaton can do, and for an automaton that would be very large.
    }
  }
  return undefined;
}

/** Our states for refa's nodes. `following` gives what may come once a node has been reached. */
function copy(
  start: RegexNode,
  following: (node: RegexNode) => Nfa,
  translate = (via: CharSet): CharSet => via,
): Nfa {
  const states = new Map<RegexNode, NfaState>([[start, newState()]]);
  for (const [node, { edges }] of states) {
    for (const [target, via] of node.out) {
      const characters = translate(via).ranges;
      if (characters.length === 0) continue;
      if (!states.has(target)) states.set(target, newState());
      edges.push({ characters, to: [states.get(target)!, ...following(target)] });
    }
  }
  return [states.get(start)!];
}
