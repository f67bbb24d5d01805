import { compileGroups, regexFor, type GroupMatcher } from './constraint';
import { escapeRegex } from './regex-syntax';
import type { Grammar, Mixed, Piece } from './segment';

/** Builds the segment for pieces such as `{name}-{version}.jar`. Matching it takes linear time. */
export function mixed(pieces: readonly Piece[], grammar: Grammar): Mixed {
  const constrained = pieces.some((piece) => piece.kind === 'variable' && piece.constraint);
  const hasChoices = pieces.filter(stretches).length > 1;
  const search =
    constrained && hasChoices
      ? compileGroups(pieces.map((piece, i) => `(?<piece${i}>${regexOf(piece)})`).join(''), grammar)
      : undefined;
  return {
    kind: 'mixed',
    pieces,
    key: JSON.stringify(pieces.map((piece) => [piece.kind, piece.key])),
    split(value, key) {
      const bounds = splitGreedily(pieces, key);
      if (!bounds || !constrained || variablesHold(pieces, bounds, value)) return bounds;
      return search && splitBySearch(pieces, search, value);
    },
  };
}

function stretches(piece: Piece): boolean {
  return piece.kind === 'variable' || piece.kind === 'star';
}

/**
 * Finds where each piece starts in the text, and ignores constraints. Working from the right, it
 * places each run of fixed pieces as far right as it fits: `{name}.{ext}` cuts `a.b.c` at the last
 * dot. That leaves the most room for earlier pieces, so no choice needs to be undone.
 */
function splitGreedily(pieces: readonly Piece[], text: string): number[] | undefined {
  const bounds = new Array<number>(pieces.length + 1).fill(text.length);
  let next = pieces.length;
  while (next > 0) {
    const stretchy = stretches(pieces[next - 1]!) ? pieces[next - 1] : undefined;
    const runEnd = stretchy ? next - 1 : next;
    let runStart = runEnd;
    while (runStart > 0 && !stretches(pieces[runStart - 1]!)) runStart--;

    let end = stretchy?.kind === 'variable' ? previous(text, bounds[next]!) : bounds[next]!;
    for (; ; end = previous(text, end)) {
      if (end < 0) return undefined;
      const placed = placeRun(pieces, runStart, runEnd, text, end, bounds);
      if (placed && (runStart > 0 || bounds[0] === 0)) break;
      if (!stretchy) return undefined;
    }
    next = runStart;
  }
  return bounds;
}

/** Lays the fixed pieces `from` up to `to` so that they stop at `end`, and notes their bounds. */
function placeRun(
  pieces: readonly Piece[],
  from: number,
  to: number,
  text: string,
  end: number,
  bounds: number[],
): boolean {
  let at = (bounds[to] = end);
  for (let i = to - 1; i >= from; i--) {
    const piece = pieces[i]!;
    at = piece.kind === 'literal' ? at - piece.key.length : previous(text, at);
    if (at < 0 || (piece.kind === 'literal' && !text.startsWith(piece.key, at))) return false;
    bounds[i] = at;
  }
  return true;
}

/** The offset one character back, where a surrogate pair is one character. */
function previous(text: string, at: number): number {
  return at >= 2 && text.codePointAt(at - 2)! > 0xffff ? at - 2 : at - 1;
}

function variablesHold(pieces: readonly Piece[], bounds: number[], value: string): boolean {
  return pieces.every((piece, i) => {
    if (piece.kind !== 'variable') return true;
    const taken = value.slice(bounds[i], bounds[i + 1]);
    return taken !== '' && (piece.constraint?.test(taken) ?? true);
  });
}

function splitBySearch(
  pieces: readonly Piece[],
  search: GroupMatcher,
  value: string,
): number[] | undefined {
  const group = search(value);
  if (!group) return undefined;
  const bounds = [0];
  pieces.forEach((_, i) => bounds.push(bounds[i]! + group(`piece${i}`).length));
  return variablesHold(pieces, bounds, value) ? bounds : undefined;
}

function regexOf(piece: Piece): string {
  switch (piece.kind) {
    case 'literal':
      return escapeRegex(piece.text);
    case 'variable':
      return piece.constraint ? regexFor(piece.constraint.source) : '.+';
    case 'star':
      return '.*';
    case 'one':
      return '.';
  }
}
