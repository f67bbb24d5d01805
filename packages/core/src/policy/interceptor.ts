import { checkOption, isRecord } from '../errors/check';
import { BestmatchError } from '../errors/error';
import { quote } from '../errors/text';
import { withSingleSlashes } from '../path/read';
import { variantsOf } from '../path/variant';
import { join } from '../pattern/join';
import { parse } from '../pattern/parse';
import { createGrammar } from '../pattern/segment';
import type { FullMapping } from '../types/mapping';
import { PathFilter } from './path-filter';
import type { TableRules } from './readings';

/** One entry of the `interceptors` option, checked and with its patterns parsed. */
export interface ParsedInterceptor {
  /** The given name, else the name of its function, else its place in the list, as in `#2`. */
  readonly name: string;
  readonly handler: (...args: never[]) => unknown;
  readonly when: ((mapping: FullMapping) => unknown) | undefined;
  /** The patterns as written. If there are none, any path will do. */
  readonly path: readonly string[];
  /** The patterns as written. */
  readonly exclude: readonly string[];
  readonly filters: {
    readonly path: readonly PathFilter[];
    /** The filters of `path`, each both with and without a final slash. */
    readonly pathWithAnySlash: readonly PathFilter[];
    readonly exclude: readonly PathFilter[];
  };
}

const KEYS = ['name', 'path', 'exclude', 'when', 'handler'];
const EXAMPLE = "{ path: '/admin/**', handler: requireAdmin }";

export function parseInterceptors(option: unknown, rules: TableRules): ParsedInterceptor[] {
  if (!Array.isArray(option)) {
    checkOption.fail('interceptors', option, `Write a list such as [${EXAMPLE}].`);
  }
  return Array.from(option, (given, index) => parseInterceptor(given, index, rules));
}

function parseInterceptor(given: unknown, index: number, rules: TableRules): ParsedInterceptor {
  const key = `interceptors.${index}`;
  if (!isRecord(given)) checkOption.fail(key, given, `Write an object such as ${EXAMPLE}.`);
  const { name, handler, when } = checkOption.object(key, given, KEYS);
  if (typeof handler !== 'function') {
    const advice = 'Write one function: Express middleware, or a Fastify onRequest hook.';
    checkOption.fail(`${key}.handler`, handler, advice);
  }
  if (when !== undefined && (typeof when !== 'function' || isAsync(when))) {
    const advice = 'Write a function that is not async, such as (mapping) => !mapping.meta.public.';
    checkOption.fail(`${key}.when`, when, advice);
  }
  if (Array.isArray(given.path) && given.path.length === 0) {
    checkOption.fail(`${key}.path`, given.path, 'Write a pattern, or leave it out for any path.');
  }

  const path = checkOption.texts(`${key}.path`, given.path, '/admin/**');
  const exclude = checkOption.texts(`${key}.exclude`, given.exclude, '/admin/login');
  const pathFilters = (texts: readonly string[]): PathFilter[] =>
    texts.flatMap((text) => filtersOf(`${key}.path`, text, rules, rules.suffixPatternMatch));
  return {
    name:
      name === undefined
        ? handler.name.replace(/^handler$/, '') || `#${index + 1}`
        : checkOption.text(`${key}.name`, name, 'auth'),
    handler: handler as ParsedInterceptor['handler'],
    when: when as ParsedInterceptor['when'],
    path,
    exclude,
    filters: {
      path: pathFilters(path),
      pathWithAnySlash: pathFilters(path.flatMap((text) => [text, withOtherSlash(text)])),
      exclude: exclude.flatMap((text) => filtersOf(`${key}.exclude`, text, rules, false)),
    },
  };
}

export function isAsync(fn: unknown): boolean {
  return Object.prototype.toString.call(fn) === '[object AsyncFunction]';
}

function withOtherSlash(text: string): string {
  return text.endsWith('/') ? text.replace(/(?<=[^\\])\/$/, '') : `${text}/`;
}

/** The filters for one pattern: as written, with each suffix, and below the context path. */
function filtersOf(
  key: string,
  written: string,
  rules: TableRules,
  suffixPatternMatch: TableRules['suffixPatternMatch'],
): PathFilter[] {
  if (/^\s|\s$|^!/.test(written)) {
    const advice = "Write a pattern such as '/admin/**', and what it leaves out under exclude.";
    checkOption.fail(key, written, advice);
  }
  // Express 5's wildcard is valid here too, but would guard far less than its author thinks.
  const [, start, word] = /^(.*)\/\*(\w+)$/.exec(written) ?? [];
  if (word !== undefined) {
    const [all, one] = [quote(`${start}/**`), quote(`${start}/{name:.*${word}}`)];
    const advice = `For all that is below a path, write ${all}. For one segment that ends in ${quote(word)}, write ${one}.`;
    checkOption.fail(key, written, advice);
  }
  const { regex, variableTypes } = rules.grammar;
  const options = { suffixPatternMatch, trailingSlashMatch: false };
  const compile = (text: string): PathFilter[] => {
    const [exact, folded] = [true, false].map((caseSensitive) => {
      const pattern = parse(text, createGrammar('/', caseSensitive, regex, variableTypes));
      return variantsOf({ source: text, pattern, native: undefined, nativeSegments: 0 }, options);
    });
    return exact!.map(({ pattern }, i) => new PathFilter(pattern, folded![i]!.pattern));
  };

  try {
    const text = rules.ignoreDuplicateSlashes ? withSingleSlashes(written) : written;
    const filters = compile(text);
    if (rules.contextPath === '' || reachesContextPath(filters, rules)) return filters;
    return [
      ...filters,
      ...compile(text === '/' ? rules.contextPath : join(rules.contextPath, text)),
    ];
  } catch (error) {
    if (!(error instanceof BestmatchError)) throw error;
    throw new BestmatchError(error.code, `In the option ${quote(key)}: ${error.message}`, { key });
  }
}

/**
 * Whether a filter can fit some path below the context path. Under `/shop`, `/admin/**` cannot.
 * Such a pattern is also read as `/shop/admin/**`, so that a context path takes no guard off.
 */
function reachesContextPath(filters: PathFilter[], { contextPath, grammar }: TableRules): boolean {
  const { segments } = parse(`${contextPath}/**`, grammar);
  const parts = segments.map((segment) => ({ segment, ignoresCase: !grammar.caseSensitive }));
  return filters.some((filter) => filter.overlaps(parts));
}
