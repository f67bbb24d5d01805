/** What each step of a search counts for, roughly in proportion to its time. */
export const COST = {
  /** Looking at one node or item of the index. */
  lookup: 1,
  /** Comparing two mappings. */
  pair: 5,
  /** Each route that a made-up request is matched against. */
  candidate: 10,
  /** Making up a request. */
  request: 50,
} as const;

/** Thrown to end a search that has used up its budget. */
export class OutOfBudget extends Error {}

/** Counts work and not time, so that a search finds the same on every machine. */
export class Budget {
  spent = 0;
  private limit = Infinity;

  /** Lets this much more be spent from now on. */
  allow(units: number): void {
    this.limit = this.spent + units;
  }

  spend(units: number): void {
    this.spent += units;
    if (this.spent > this.limit) throw new OutOfBudget();
  }
}
