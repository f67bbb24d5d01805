/** What V8 takes for things that the cache keeps, in bytes, rounded up. */
export const Cost = { pointer: 8, mapEntry: 64, object: 128, map: 256 } as const;

/** Counts the bytes that one cache holds, so that no client can make it grow without end. */
export class Budget {
  private spent = 0;
  private readonly texts = new Map<string, string>();

  constructor(private readonly limit: number) {}

  get isSpent(): boolean {
    return this.spent > this.limit;
  }

  spend(bytes: number): void {
    this.spent += bytes;
  }

  /** The cache's own copy of some text from a request. Equal texts share one. */
  keep(text: string): string {
    let kept = this.texts.get(text);
    if (kept === undefined) {
      // In V8 a slice holds on to the whole string that it was cut from, such as a long URL. It
      // is slow to compare, too. This makes a plain copy.
      kept = JSON.parse(JSON.stringify(text)) as string;
      this.texts.set(kept, kept);
      this.spend(Cost.mapEntry + Cost.object + 2 * text.length);
    }
    return kept;
  }
}
