/*
 * This folder holds one rule: the app's middleware sees what plain Express would show it, either for
 * the URL as sent or for the canonical URL, and never a mix of the two.
 *
 * So a pass has one URL from its start to its end. That URL can be *rewritten* only before anything
 * has seen it. Later the request has to *restart*: it begins again as a new request, once.
 *
 * Read the files in this order:
 *
 * 1. `decide.ts` turns facts into one of four answers. It knows nothing of HTTP.
 * 2. `facts.ts` gathers those facts, with `guards.ts` for the one about guards.
 * 3. `check.ts` is what the dispatch calls, at each moment at which the URL may have to change.
 * 4. `apply.ts` carries out a rewrite or a restart, and `fresh-request.ts` cleans up for a restart.
 * 5. `entrance.ts` is the hook at the front of the app. It only saves restarts.
 */

export type UrlAction = 'keep' | 'rewrite' | 'restart' | 'refuse';

/**
 * The *wanted* URL is the canonical one, or at the exit the one that the client sent. Some facts
 * cost a walk through the app, so each is read only if the answer depends on it.
 */
export interface Facts {
  /**
   * - `entrance`: a route lies ahead, and the request is entering the app or the route's router.
   * - `handler`: a route, an `all` or a mount is about to run.
   * - `exit`: the request is leaving a router unanswered, under a URL that we gave it.
   */
  readonly moment: 'entrance' | 'handler' | 'exit';
  /**
   * How the request's URL differs from the wanted one.
   *
   * - `preserved`: `preserveUrl` is on, and Express gives both to one route: `/u/%7Ea` for `/u/~a`.
   * - `case-or-slash`: `/Users/` for `/users`.
   * - `other`: `/%75sers` or `/users;x` for `/users`.
   */
  readonly difference: 'none' | 'preserved' | 'case-or-slash' | 'other';
  /**
   * Whether each earlier guard that fits the wanted URL fits the request's too. A case-sensitive
   * guard on `/users` disagrees for `/Users`. It is `unknown` if part of the app cannot be seen.
   */
  readonly guards: 'agree' | 'disagree' | 'unknown';
  /** The layer that is about to run has already run under the wanted URL, and called `next`. */
  readonly hasPassedOn: boolean;
  readonly canRestart: boolean;

  /**
   * At the entrance and the exit: a layer may answer the URL as sent and not the canonical one.
   * `express.static` may have a file for `/app.js`, which the route `/{page}` would make `/app`.
   */
  readonly isWantedAsSent?: boolean;

  // The rest are known only at the entrance.

  /** The route starts with no literal, as `/**` does. Earlier middleware may answer instead. */
  readonly isFallback?: boolean;
  /** The first middleware that the request meets is `normalize`. */
  readonly normalizes?: boolean;
  /** The route and all the middleware in front of it are in one router: the app's first layer. */
  readonly isAppRoute?: boolean;
  /** Middleware, or a listener that wraps the app, may have seen the URL. */
  readonly wasSeen?: boolean;
}

export function decideUrl(facts: Facts): UrlAction {
  if (facts.difference === 'none') return 'keep';
  switch (facts.moment) {
    case 'entrance':
      if (!isWorthChanging(facts)) return 'keep';
      if (!facts.wasSeen) return 'rewrite';
      // If the request cannot restart, the check before its handler decides whether to refuse it.
      return facts.canRestart ? 'restart' : 'keep';
    case 'handler':
      if (facts.hasPassedOn || mayStay(facts)) return 'keep';
      return facts.canRestart ? 'restart' : 'refuse';
    case 'exit':
      return facts.isWantedAsSent && facts.canRestart ? 'restart' : 'keep';
  }
}

/** True if a route may run under the URL as it is, such as `/Users/` for `/users`. */
function mayStay(facts: Facts): boolean {
  if (facts.difference === 'preserved') return facts.guards !== 'disagree';
  return facts.difference === 'case-or-slash' && facts.guards === 'agree';
}

/** True if the URL should change at the entrance, though the request may never reach the route. */
function isWorthChanging(facts: Facts): boolean {
  if (facts.normalizes) return true;
  if (facts.isWantedAsSent) return false;
  if (facts.difference === 'case-or-slash' && facts.isAppRoute && !facts.wasSeen) return true;
  return !facts.isFallback && !mayStay(facts);
}
