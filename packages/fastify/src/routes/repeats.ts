import { isDeepStrictEqual } from 'node:util';
import { asList, BestmatchError, quote } from '#core/adapter';
import type { Constraints } from '../host/router';
import type { Declaration } from './declarations';
import { groupOf } from './groups';

/** Refuses repeats among routes with `constraints`. To the table, no two custom conditions are equal. */
export class ConstrainedRepeats {
  private readonly seen = new Map<string, unknown[]>();

  check({ scope, options }: Declaration, wanted: Constraints): void {
    const { url, mapping } = options;
    const asked = [wanted, mapping, groupOf(scope)];
    for (const method of asList<string>(options.method)) {
      const key = `${method} ${url}`;
      const earlier = this.seen.get(key) ?? [];
      if (earlier.some((other) => isDeepStrictEqual(other, asked))) {
        throw new BestmatchError(
          'BESTMATCH_DUPLICATE_ROUTE',
          `The route ${method} ${quote(url)} repeats an earlier one, constraints and all. Remove one, or give it another path, method or constraint.`,
        );
      }
      this.seen.set(key, [...earlier, asked]);
    }
  }
}
