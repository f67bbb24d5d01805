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

class OutOfBudget extends Error {}

/** Counts work and not time, so that a search finds the same on every machine. */
export class Budget {
  spent = 0;
  private limit = Infinity;

  /**
   * Runs a search that may spend so many units, and says whether it got to its end. Searches nest.
   * If the outer one runs out, both are ended.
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
