import { bySymbol } from './internals';

/** Where `@fastify/middie` and `@fastify/express` keep the arguments of each call of `use`. */
const LISTS = ['fastify-middie-middlewares', 'fastify-express-middlewares'];

export type MiddiePath = string | RegExp;

/** The paths given to `use` that apply in a scope, with its prefix and without a last slash. */
export function middlewarePathsOf(scope: object): MiddiePath[] {
  return LISTS.flatMap((description) => callsIn(scope, description))
    .flatMap(([path]) => path)
    .filter((path) => typeof path === 'string' || path instanceof RegExp)
    .map((path) => (typeof path === 'string' ? path.replace(/\/$/, '') : path));
}

function callsIn(scope: object | null, description: string): [path: unknown][] {
  if (!scope) return [];
  return bySymbol(scope, description) ?? callsIn(Object.getPrototypeOf(scope), description);
}

const PARAMETER = /^:\w+$/;
const CATCH_ALL = /^(?:\*\w*|\(\.\*\))$/;
const PLAIN_TEXT = /^[^:*?+(){}\\]*$/;

/**
 * Whether middleware runs for a request's path. Versions of middie differ in case, escapes and the
 * syntax of a path, so the answer is `'maybe'` unless they all agree.
 */
export function runsFor(mount: MiddiePath, path: string): 'yes' | 'maybe' | 'no' {
  if (mount === '') return 'yes';
  if (typeof mount !== 'string' || !mount.startsWith('/') || !path.startsWith('/')) return 'maybe';
  const [wanted, given] = [mount.split('/'), path.split('/')];
  let isSure = true;
  for (const [i, part] of wanted.entries()) {
    const segment = given[i];
    const isCatchAll = CATCH_ALL.test(part) && i === wanted.length - 1;
    if (!isCatchAll && !PARAMETER.test(part) && !PLAIN_TEXT.test(part)) return 'maybe';
    if (segment === undefined) return 'no';
    if (isCatchAll || PARAMETER.test(part)) isSure &&= segment !== '';
    else if (looseText(part) !== looseText(segment)) return 'no';
    else isSure &&= part === segment;
  }
  return isSure ? 'yes' : 'maybe';
}

/** The escapes of `$&+,:;=@`. Fastify decodes them in a value, and middie does not. */
const ESCAPED_DELIMITER = /%(?:2[46bc]|3[abd]|40)/gi;
const PARAMETER_IN_PART = /(?<!\\):\w+(?:\(.*\))?/g;

/**
 * Unescapes the delimiters that the middleware's path has unescaped, if that can make the
 * middleware run. Otherwise `/users/a%40b` would get past middleware on `/users/a@b`.
 */
export function spellFor(mount: MiddiePath, path: string, keepsSemicolons: boolean): string {
  if (typeof mount !== 'string') return path;
  const parts = mount.split('/').map((part) => part.replace(PARAMETER_IN_PART, ''));
  const segments = path.split('/').map((segment, i) =>
    segment.replace(ESCAPED_DELIMITER, (escape) => {
      const char = decodeURIComponent(escape);
      return parts[i]?.includes(char) && (char !== ';' || keepsSemicolons) ? char : escape;
    }),
  );
  const spelt = segments.join('/');
  return runsFor(mount, spelt) === 'no' ? path : spelt;
}

function looseText(segment: string): string {
  const text = segment.split(';', 1)[0]!;
  try {
    return decodeURIComponent(text).toLowerCase();
  } catch {
    return text.toLowerCase();
  }
}
