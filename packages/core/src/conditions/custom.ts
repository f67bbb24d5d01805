import { asList, checkField } from '../errors/check';
import { quote } from '../errors/text';
import { TOKEN } from '../http/media-type';
import type { Condition } from '../types/condition';
import type { RequestView } from '../types/request';
import { Refusal, shortList, type Rule } from './rule';

export const customRule: Rule<readonly Condition[], Condition> = {
  field: 'conditions',
  waivedForPreflight: true,
  check: checkCondition,
  combine(outer, inner) {
    const combined = [...outer];
    for (const condition of inner) {
      const at = combined.findIndex(
        (own, i) => i < outer.length && own.kind === condition.kind && own.combine,
      );
      if (at < 0) combined.push(condition);
      else combined[at] = checkCondition(combined[at]!.combine!(condition));
    }
    return combined;
  },
  compile: (items) => items,
  match: (conditions, request, candidate) =>
    conditions.every((condition) => candidate.ask(holds, condition, request)),
  compare(a = [], b = [], request, candidate) {
    // Kinds go in alphabetical order, so that the order in which they were listed does not count.
    for (const kind of [...new Set([...a, ...b].map((condition) => condition.kind))].sort()) {
      const first = a.findLast((condition) => condition.kind === kind);
      const second = b.findLast((condition) => condition.kind === kind);
      if (!first || !second) return first ? -1 : 1;
      if (!first.compare && !second.compare) continue;
      const verdict = candidate.ask(compareTwo, [first, second], request);
      if (verdict) return verdict;
    }
    return 0;
  },
  refuse(values) {
    const kinds = values.flat().map(({ kind }) => quote(kind));
    return new Refusal(
      404,
      'NOT_FOUND',
      `The request must meet this path's ${shortList(kinds.sort())} condition.`,
    );
  },
  // The cache calls the user's functions again for each request, so it needs no inputs.
  inputs: () => [],
  vary: (conditions) =>
    conditions.flatMap(({ vary }) => asList(vary).map((name) => name.toLowerCase())),
};

function holds(condition: Condition, request: RequestView): boolean {
  const result: unknown = condition.match(request);
  // A promise is truthy, so an async condition would let everyone in.
  if (!(result instanceof Promise)) return Boolean(result);
  result.catch(() => undefined);
  const advice = 'Write a match function that is not async.';
  return checkField.fail(`conditions.${condition.kind}.match`, result, advice);
}

/** Only the sign counts, so the cache has three results to tell apart. */
function compareTwo([first, second]: [Condition, Condition], request: RequestView): number {
  const verdict = first.compare ? first.compare(second, request) : -second.compare!(first, request);
  return Math.sign(verdict) || 0;
}

function checkCondition(item: unknown): Condition {
  const { kind, match, compare, combine, vary } = (item ?? {}) as Record<string, unknown>;
  const isOptionalMethod = (method: unknown): boolean =>
    method === undefined || typeof method === 'function';
  if (
    typeof kind !== 'string' ||
    typeof match !== 'function' ||
    ![compare, combine].every(isOptionalMethod)
  ) {
    checkField.fail('conditions', item, "Write { kind: 'beta', match: (request) => boolean }.");
  }
  for (const name of checkField.texts('conditions.vary', vary, 'Cookie')) {
    if (!TOKEN.test(name))
      checkField.fail('conditions.vary', name, 'Write a list of header names.');
  }
  return item as Condition;
}
