import { listOf } from '../errors/text';
import type { Settings } from '../options/settings';
import type { Variables } from '../pattern/capture';
import type { ParsedRequest } from '../request/parsed-request';
import type { Answer, UserCaller } from '../request/user-calls';
import type { MissCode, ResponseHeaders } from '../types/result';
import type { Input } from './input';

/** Why no route is left. `toMiss` turns this into the miss that `match` gives. */
export class Refusal {
  constructor(
    readonly status: number,
    /** The 204 and the 308 are no errors, and have none. */
    readonly code: MissCode | undefined,
    /** One sentence that tells the client what would work. */
    readonly detail: string,
    readonly headers: ResponseHeaders = {},
  ) {}
}

/** What a rule may ask about the route in question, whose pattern fits the request's path. */
export interface RouteOnPath {
  /** Whether that pattern ends in a double star. */
  readonly open: boolean;
  readonly conditions: { of<Value>(rule: Rule<Value>): Value | undefined };
  params(request: ParsedRequest): Variables;
  /** The extension that suffix matching cut off the last segment. `stem` gives what it left. */
  extension(request: ParsedRequest): string | undefined;
  stem(request: ParsedRequest): string | undefined;
  /** Calls a function of the user's. The cache calls it again for each request. */
  ask<Subject, Result extends Answer>(
    question: UserCaller<Subject, Result>,
    subject: Subject,
    request: ParsedRequest,
  ): Result;
}

export type ConditionField =
  'host' | 'method' | 'consumes' | 'produces' | 'query' | 'headers' | 'version' | 'conditions';

/**
 * One kind of condition. `Item` is what a mapping lists under `field`, and `Value` is the list in
 * the form in which requests are tested against it. A route that lists nothing has no value, and
 * passes.
 */
export interface Rule<Value = unknown, Item = unknown> {
  readonly field: ConditionField;
  /** Whether a preflight skips this rule, because it has none of the real request's headers. */
  readonly waivedForPreflight: boolean;
  /** Whether a route's value can change the answer to a method that the route does not take. */
  readonly countsForOtherMethods?: boolean;
  /** Checks one item as the user wrote it, and gives its usual spelling. */
  check(item: unknown, settings: Settings): Item;
  /** Joins a group's items with those of a route or group inside it. */
  combine(outer: readonly Item[], inner: readonly Item[]): readonly Item[];
  /** Gives `undefined` if the items ask nothing of a request. */
  compile(items: readonly Item[], settings: Settings): Value | undefined;
  match(value: Value, request: ParsedRequest, candidate: RouteOnPath): boolean;
  /** Negative if `a` is the more specific. Both have passed, and one at least has a value. */
  compare(
    a: Value | undefined,
    b: Value | undefined,
    request: ParsedRequest,
    candidate: RouteOnPath,
  ): number;
  /** The answer when every remaining route fails this rule. `values` has the value of each. */
  refuse(
    values: readonly Value[],
    request: ParsedRequest,
    candidates: readonly RouteOnPath[],
  ): Refusal;
  /** All that `match`, `compare` and `refuse` read of a request, for a route with this value. */
  inputs(value: Value, settings: Settings): readonly Input[];
  /** The request headers that the rule looks at, in lower case. */
  vary(value: Value, settings: Settings): readonly string[];
}

export function addUp<Item>(outer: readonly Item[], inner: readonly Item[]): readonly Item[] {
  return [...new Set([...outer, ...inner])];
}

export function innerReplaces<Item>(
  outer: readonly Item[],
  inner: readonly Item[],
): readonly Item[] {
  return inner.length > 0 ? inner : outer;
}

/** The most choices that a refusal names. One path may have thousands of routes. */
export const MAX_LISTED = 20;

/** `a, b or c`, cut short if there are many. The last are kept, since versions come lowest first. */
export function shortList(choices: Iterable<string>): string {
  const distinct = [...new Set(choices)];
  const more = distinct.length - MAX_LISTED;
  return listOf(more > 1 ? [...distinct.slice(more), `one of ${more} others`] : distinct);
}

export const NOT_FOUND = new Refusal(404, 'NOT_FOUND', 'No route matches this path.');
