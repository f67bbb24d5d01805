import { inspect, isDeepStrictEqual } from 'node:util';
import { asList, BestmatchError, quote } from '#core/adapter';
import type { Constraints } from '../framework/router';
import type { PluginSettings } from '../settings';
import type { Declaration } from './declarations';
import { groupOf } from './groups';

/** A colon inside a segment, as in `/notes:count`. */
const COLON_IN_WORD = /[^/:]:(?!:)/;

interface RepeatConditions {
  /** Equal conditions have equal keys, so a route is compared with few others. */
  readonly keys: readonly string[];
  readonly values: readonly unknown[];
}

/**
 * Refuses a repeated route that has `constraints`. The table cannot, since it takes no two custom
 * conditions for equal.
 */
export class ConstrainedRepeats {
  private readonly byKey = new Map<string, Set<RepeatConditions>>();
  private readonly byRoute = new Map<object, RepeatConditions>();

  /** Calls `add` unless the route repeats another. */
  addOnce<Route extends object>(
    { scope, options }: Declaration,
    wanted: Constraints,
    add: () => Route | undefined,
  ): Route | undefined {
    const { url, mapping } = options;
    const methods = asList<string>(options.method);
    const values = [wanted, mapping, groupOf(scope)];
    const text = inspect(values, { sorted: true });
    const keys = methods.map((method) => `${method} ${url} ${text}`);
    const repeated = keys.findIndex((key) =>
      [...(this.byKey.get(key) ?? [])].some((other) => isDeepStrictEqual(other.values, values)),
    );
    if (repeated >= 0) {
      throw new BestmatchError(
        'BESTMATCH_DUPLICATE_ROUTE',
        `The route ${methods[repeated]} ${quote(url)} repeats an earlier one, constraints and all. Remove one, or give it another path, method or constraint.`,
      );
    }

    const route = add();
    if (!route) return undefined;
    const conditions = { keys, values };
    this.byRoute.set(route, conditions);
    for (const key of keys) this.byKey.set(key, (this.byKey.get(key) ?? new Set()).add(conditions));
    return route;
  }

  forget(route: object): void {
    const conditions = this.byRoute.get(route);
    for (const key of conditions?.keys ?? []) this.byKey.get(key)!.delete(conditions!);
    this.byRoute.delete(route);
  }
}

/** The error for a repeated route, as a user of Fastify needs it. */
export function repeatError(error: BestmatchError, url: string, settings: PluginSettings): Error {
  // `/notes:count` and `/notes:purge` are one path to Fastify, which is hard to see from the error.
  const advice = "In Fastify's syntax a colon starts a parameter. For a colon as text, write ::.";
  const hasColon = !url.includes('{') && COLON_IN_WORD.test(url);
  const told = hasColon ? new BestmatchError(error.code, `${error.message} ${advice}`) : error;
  // An existing app may catch it by Fastify's code.
  return settings.followServer ? Object.assign(told, { code: 'FST_ERR_DUPLICATED_ROUTE' }) : told;
}
