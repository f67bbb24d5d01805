/*
 * The bound on what the caches of a process hold, whatever clients send.
 *
 * Each cache has an *allowance* for its table's routes. It borrows anything more from one pool that
 * all caches share. A cache that borrows more than `SHARE` is thrown away. When the pool is empty,
 * all the caches that have borrowed are thrown away. That costs time, and changes no answer.
 */

/** What V8 takes for things that the cache keeps, in bytes, rounded up. */
export const Cost = { pointer: 8, mapEntry: 64, object: 128, map: 256 } as const;

const ALLOWANCE_PER_ROUTE = 6_000;
const POOL = 16_000_000;
/** The most that one cache may borrow, so that requests to one table cannot empty the pool. */
const SHARE = 2_000_000;

interface Loan {
  /** Weak, or the pool would keep every table that has been dropped. */
  readonly borrower: WeakRef<CacheMemory>;
  bytes: number;
}

const loans = new Set<Loan>();
let lent = 0;

/** Counts the bytes that one cache holds. */
export class CacheMemory {
  /** The cache has been thrown away. A request that is under way may still finish in it. */
  isClosed = false;
  private allowance: number;
  private loan: Loan | undefined = undefined;
  private readonly texts = new Map<string, string>();

  /** `onClose` must let go of the cache. */
  constructor(
    routeCount: number,
    private readonly onClose: () => void,
  ) {
    this.allowance = ALLOWANCE_PER_ROUTE * routeCount;
  }

  spend(bytes: number): void {
    const lacking = bytes - this.allowance;
    this.allowance = Math.max(0, -lacking);
    if (lacking > 0 && !this.isClosed) this.borrow(lacking);
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    repay(this.loan);
    // A loan's WeakRef keeps this object alive until the running job ends, so drop the texts now.
    this.texts.clear();
    this.onClose();
  }

  /** The cache's own copy of some text from a request. Equal texts share one. */
  keep(text: string): string {
    let kept = this.isClosed ? text : this.texts.get(text);
    if (kept === undefined) {
      // In V8 a slice holds on to the whole string that it was cut from, such as a long URL. It
      // is slow to compare, too. This makes a plain copy.
      kept = JSON.parse(JSON.stringify(text)) as string;
      this.texts.set(kept, kept);
      this.spend(Cost.mapEntry + Cost.object + 2 * text.length);
    }
    return kept;
  }

  private borrow(bytes: number): void {
    if (!this.loan) loans.add((this.loan = { borrower: new WeakRef(this), bytes: 0 }));
    this.loan.bytes += bytes;
    lent += bytes;
    if (this.loan.bytes > SHARE) this.close();
    if (lent <= POOL) return;
    for (const loan of loans) {
      repay(loan);
      loan.borrower.deref()?.close();
    }
  }
}

function repay(loan: Loan | undefined): void {
  if (loan && loans.delete(loan)) lent -= loan.bytes;
}
