/** What each step of a search counts for, roughly in proportion to its time. */
export const COST = {
  /** Looking at one item of the index, or at one state of an automaton. */
  lookup: 1,
  /** Comparing two mappings. */
  pair: 5,
  /** Each route that an example is matched against. */
  candidate: 10,
  /** Making one example. */
  example: 50,
} as const;

/** What may be spent on one route, or on one pair of routes, before the question is left open. */
export const ONE_QUESTION = 1_000_000;

/**
 * What a start-up check may spend on this number of new routes. That is enough for every table
 * whose routes each have a few rivals. Where most routes are rivals of most others, it limits the
 * delay.
 */
export const startUpAllowance = (routes: number): number => 2_000_000 + 500 * routes;

/** What a diff may spend. Ordinary tables need a few percent of it. */
export const diffAllowance = (routes: number): number => 2_000_000 + 5000 * routes;

class OutOfBudget extends Error {}

/** Counts work and not time, so that a search finds the same on every machine. */
export class Budget {
  spent = 0;
  private limit = Infinity;

  /**
   * Runs a search that may spend `units`, and says whether it finished. Searches can nest. If the
   * outer search runs out, the inner one ends with it.
   */
  run(units: number, search: () => void): boolean {
    const outer = this.limit;
    this.limit = Math.min(outer, this.spent + units);
    try {
      search();
      return true;
    } catch (error) {
      if (!(error instanceof OutOfBudget) || this.spent > outer) throw error;
      return false;
    } finally {
      this.limit = outer;
    }
  }

  spend(units: number): void {
    this.spent += units;
    if (this.spent > this.limit) throw new OutOfBudget();
  }
}
