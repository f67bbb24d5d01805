import { checkField } from '../errors/check';
import { listOf } from '../errors/text';
import { TOKEN } from '../http/media-type';
import { consumesRule, headerOfTypes } from './consumes';
import { addUp, NOT_FOUND, Refusal, type Rule } from './rule';

/** What `Allow` says of a route with no method, and the order in which it lists methods. */
export const COMMON_METHODS: readonly string[] = [
  'GET',
  'HEAD',
  'POST',
  'PUT',
  'PATCH',
  'DELETE',
  'OPTIONS',
];

export interface Methods {
  /** The list is empty for a route that takes any method. */
  readonly listed: readonly string[];
  /** Whether a route with an empty list takes OPTIONS too, as a framework's `all` does. */
  readonly takesOptions: boolean;
}

export const ALL_METHODS: Methods = { listed: [], takesOptions: true };

/** Every route has a value for this rule, since even a route with no method refuses OPTIONS. */
export const methodRule: Rule<Methods, string> = {
  field: 'method',
  waivedForPreflight: false,
  check(item) {
    if (typeof item === 'string' && TOKEN.test(item) && !/^(\*|all|any)$/i.test(item)) {
      return item.toUpperCase();
    }
    const advice =
      "Write one such as 'GET', a list of them, or leave the field out for any method.";
    return checkField.fail('method', item, advice);
  },
  combine: addUp,
  compile: (listed) => ({ listed, takesOptions: false }),
  match: (methods, { method }) => takesMethodOf(methods, method),
  compare: (a, b, { method }) => distance(a!, method) - distance(b!, method),
  refuse(values, { method }, candidates) {
    const taken = values.flatMap(({ listed }) => (listed.length > 0 ? listed : COMMON_METHODS));
    const allow = allowList(taken.includes('GET') ? [...taken, 'HEAD'] : taken);
    const headers = { allow: allow.join(', ') };
    if (method === 'OPTIONS') {
      const patchTypes = candidates
        .filter((_, i) => takesMethodOf(values[i]!, 'PATCH'))
        .flatMap(({ conditions }) => conditions.of(consumesRule) ?? []);
      const detail = `This path takes ${listOf(allow, 'and')}.`;
      return new Refusal(204, undefined, detail, {
        ...headers,
        ...headerOfTypes('accept-patch', patchTypes),
      });
    }

    // A catch-all such as `/**` fits every path, so it does not show that this one exists.
    const pathExists = candidates.some(({ open }, i) => {
      return !open && values[i]!.listed.some((name) => name !== 'OPTIONS');
    });
    return pathExists
      ? new Refusal(405, 'METHOD_NOT_ALLOWED', `Use ${listOf(allow)} for this path.`, headers)
      : NOT_FOUND;
  },
  inputs: () => [],
  vary: () => [],
};

/** The methods as `Allow` lists them, with OPTIONS: the common ones first, then the rest sorted. */
export function allowList(methods: readonly string[]): string[] {
  const allowed = new Set([...methods, 'OPTIONS']);
  return addUp(COMMON_METHODS, [...allowed].sort()).filter((name) => allowed.has(name));
}

const LISTED = 0;
const HEAD_AS_GET = 1;
const ANY = 2;
const NO_MATCH = 3;

function distance({ listed, takesOptions }: Methods, method: string): number {
  if (listed.length === 0) return method !== 'OPTIONS' || takesOptions ? ANY : NO_MATCH;
  if (listed.includes(method)) return LISTED;
  return method === 'HEAD' && listed.includes('GET') ? HEAD_AS_GET : NO_MATCH;
}

export function takesMethodOf(methods: Methods, method: string): boolean {
  return distance(methods, method) < NO_MATCH;
}

/** Whether a route that lists these methods takes a request's. HEAD goes where GET goes. */
export function takesMethod(listed: readonly string[], method: string): boolean {
  return takesMethodOf({ listed, takesOptions: true }, method);
}
