/** Any run of items, none included: `**` among segments, and `*` among characters. */
export const RUN = Symbol('run');

/** A pattern or a segment, as a row of tokens that each take one item, and of runs. */
export type Glob<Token> = readonly (Token | typeof RUN)[];

/**
 * The ways to lay two globs over one row of items. `itemFor` gives an item that all its tokens
 * take, and `padding` goes wherever both have a run.
 */
export function overlay<Token>(
  a: Glob<Token>,
  b: Glob<Token>,
  itemFor: (tokens: readonly Token[]) => string | undefined,
  padding: readonly string[],
): Iterable<string[]> {
  // Without this, globs that have many runs and nothing in common would take exponential time.
  const deadEnds = new Set<number>();

  function* from(i: number, j: number, row: readonly string[]): Generator<string[], boolean> {
    const [x, y] = [a[i], b[j]];
    if (x === undefined && y === undefined) {
      yield [...row];
      return true;
    }
    const state = i * (b.length + 1) + j;
    if (deadEnds.has(state)) return false;

    let found = false;
    const padded = x === RUN && y === RUN ? [...row, ...padding] : row;
    if (x === RUN) found = yield* from(i + 1, j, padded);
    if (y === RUN) found = (yield* from(i, j + 1, padded)) || found;
    if (x !== undefined && y !== undefined && (x !== RUN || y !== RUN)) {
      const item = itemFor([x, y].filter((token): token is Token & {} => token !== RUN));
      const [nextI, nextJ] = [x === RUN ? i : i + 1, y === RUN ? j : j + 1];
      if (item !== undefined) found = (yield* from(nextI, nextJ, [...row, item])) || found;
    }
    if (!found) deadEnds.add(state);
    return found;
  }

  return from(0, 0, []);
}

/** True only if `outer` takes every row that `inner` takes. It may miss a case, but never errs. */
export function contains<Token>(
  outer: Glob<Token>,
  inner: Glob<Token>,
  takesAll: (outer: Token, inner: Token) => boolean,
): boolean {
  // Entry `j` says whether the tokens of `outer` so far take the first `j` of `inner`.
  let taken = [true, ...inner.map(() => false)];
  for (const token of outer) {
    const first = taken.indexOf(true);
    if (first < 0) return false;
    taken = taken.map((_, j, before) => {
      if (token === RUN) return j >= first;
      const other = inner[j - 1];
      return other !== undefined && other !== RUN && before[j - 1]! && takesAll(token, other);
    });
  }
  return taken[inner.length]!;
}
