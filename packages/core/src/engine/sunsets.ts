import type { TableRoute } from '../mapping/route';
import { enforcedSunset } from '../options/deprecation';
import type { Settings } from '../options/settings';

/**
 * The enforced sunsets of a table. They are the only moments at which time alone changes an answer,
 * so a cached answer holds for as long as the clock stays between the same two of them.
 */
export class Sunsets {
  /** False for most tables, which then never read the clock. */
  areEnforced = false;
  /** How many notices end at each time. */
  private readonly counts = new Map<number, number>();
  /** The sunsets before and after the time of the last check. */
  private previous = Infinity;
  private next = -Infinity;

  constructor({ versioning }: Settings) {
    for (const { notice } of versioning?.deprecated ?? []) this.count(enforcedSunset(notice), 1);
  }

  add({ mapping }: TableRoute): void {
    this.count(enforcedSunset(mapping.deprecated), 1);
  }

  remove({ mapping }: TableRoute): void {
    this.count(enforcedSunset(mapping.deprecated), -1);
  }

  /** Whether the clock has crossed a sunset since the last check, forwards or backwards. */
  wasCrossed(): boolean {
    const now = Date.now();
    if (this.previous <= now && now < this.next) return false;
    this.previous = -Infinity;
    this.next = Infinity;
    for (const time of this.counts.keys()) {
      if (time <= now) this.previous = Math.max(this.previous, time);
      else this.next = Math.min(this.next, time);
    }
    return true;
  }

  private count(time: number, change: number): void {
    if (time === Infinity) return;
    const count = (this.counts.get(time) ?? 0) + change;
    if (count > 0) this.counts.set(time, count);
    else this.counts.delete(time);
    this.areEnforced = this.counts.size > 0;
    this.next = -Infinity;
  }
}
