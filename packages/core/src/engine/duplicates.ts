import { BestmatchError } from '../errors/error';
import { printable, quote } from '../errors/text';
import type { TableRoute } from '../mapping/route';
import { shapeKey } from '../mapping/sameness';

/** Finds the route that a new one repeats, by a key, so that most routes are never compared. */
export class Duplicates {
  private readonly alike = new Map<string, TableRoute[]>();

  /** Throws if the route repeats one that is there. */
  check(route: TableRoute): void {
    for (const key of keysOf(route)) {
      const earlier = this.alike.get(key)?.find((other) => route.repeats(other));
      if (earlier) throw duplicateError(route, earlier, 'mapping');
    }
  }

  add(route: TableRoute): void {
    for (const key of keysOf(route))
      if (!this.alike.get(key)?.push(route)) this.alike.set(key, [route]);
  }

  remove(route: TableRoute): void {
    for (const key of keysOf(route)) {
      const others = this.alike.get(key)?.filter((other) => other !== route) ?? [];
      if (others.length > 0) this.alike.set(key, others);
      else this.alike.delete(key);
    }
  }
}

function keysOf({ patterns, conditionsKey }: TableRoute): string[] {
  return conditionsKey === undefined
    ? []
    : patterns.map(({ pattern }) => shapeKey(pattern) + conditionsKey);
}

export function duplicateError(
  route: TableRoute,
  earlier: TableRoute,
  problem: 'mapping' | 'name',
): BestmatchError {
  const describe = ({ mapping }: TableRoute): string =>
    [mapping.method.join(','), mapping.path.map(quote).join(', ')].join(' ').trim();
  const { location } = earlier;
  const other =
    describe(earlier) + (location ? ` (${printable(location.file)}:${location.line})` : '');
  return new BestmatchError(
    'BESTMATCH_DUPLICATE_ROUTE',
    problem === 'name'
      ? `The name ${quote(route.mapping.name)} already belongs to ${other}. Give ${describe(route)} another${route.mapping.version ? ', or a version that starts elsewhere' : ''}.`
      : `The route ${describe(route)} repeats ${other}. Remove one, or give it another path, method or condition.`,
  );
}
