import { isRecord } from '../../errors/check';
import { quote } from '../../errors/text';
import type { Fail } from './failure';

type UrlValue = string | number | bigint | boolean;

/**
 * What `url` takes for variables or a query. This is a mapped type, so that interfaces fit it too.
 */
export type UrlValues<Given> = object & {
  readonly [Name in keyof Given]: UrlValue | readonly UrlValue[] | undefined;
};

export type LinkValues = ReadonlyMap<string, string | readonly string[]>;

/** What goes into a link besides the route's own pattern. */
export interface LinkParts {
  readonly values: LinkValues;
  readonly query: URLSearchParams;
}

export function readValues(given: unknown, noun: string, fail: Fail): LinkValues {
  if (!isRecord(given)) fail(`The ${noun} cannot be ${quote(given)}. Write an object.`);
  const values = new Map<string, string | string[]>();
  for (const [name, value] of Object.entries(given)) {
    const textOf = (item: unknown): string => {
      if (['string', 'bigint', 'boolean'].includes(typeof item) || Number.isFinite(item)) {
        if (!/\p{Cs}/u.test(String(item))) return String(item);
        fail(`The value of ${quote(name)} holds half a surrogate pair, which no URL can carry.`);
      }
      fail(`The value of ${quote(name)} cannot be ${quote(item)}. Write a string or a number.`);
    };
    if (value !== undefined)
      values.set(name, Array.isArray(value) ? value.map(textOf) : textOf(value));
  }
  return values;
}

export function readQuery(query: unknown, fail: Fail): URLSearchParams {
  if (query instanceof URLSearchParams) return query;
  return new URLSearchParams(
    [...readValues(query, 'query', fail)].flatMap(([name, value]) =>
      [value].flat().map((text): [string, string] => [name, text]),
    ),
  );
}
