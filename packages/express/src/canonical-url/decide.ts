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

/** Some of these cost a walk through the app, so each is read only if the answer depends on it. */
export interface Facts {
  /**
   * `entrance`: a route lies ahead, and the request is entering the app or the route's router.
   * `handler`: a route, an `all` or a mount is about to run.
   * `exit`: the request is leaving a router unanswered, under a URL that we gave it.
   */
  readonly moment: 'entrance' | 'handler' | 'exit';
  /**
   * How the URL differs from the one that is wanted. `preserved`: Express would give it to the same
   * route, and `preserveUrl` is on. `case-or-slash`: it is `/Users/` for `/users`.
   */
  readonly difference: 'none' | 'preserved' | 'case-or-slash' | 'other';
  /** Whether each guard in front that fits the wanted URL fits this one too. */
  readonly guards: 'agree' | 'disagree' | 'unknown';
  /** Something may answer the URL as sent, and not the canonical one, as `express.static` may. */
  readonly isWantedAsSent: boolean;
  /** The route is one such as `/**`, which also fits the URLs that middleware in front is for. */
  readonly isFallback: boolean;
  /** The app's first middleware is `normalize`. */
  readonly normalizes: boolean;
  /** The route is in the app's first layer, so the app's own middleware is that of its router. */
  readonly isAppRoute: boolean;
  /** Middleware, or a listener that wraps the app, has seen the URL. */
  readonly wasSeen: boolean;
  /** What is about to run has had its turn under the wanted URL, and has passed the request on. */
  readonly hasPassedOn: boolean;
  readonly canRestart: boolean;
}

export function decideUrl(facts: Facts): UrlAction {
  if (facts.difference === 'none') return 'keep';
  switch (facts.moment) {
    case 'entrance':
      if (!isWorthChanging(facts)) return 'keep';
      if (!facts.wasSeen) return 'rewrite';
      // If it cannot be done, the handler's own check has the last word.
      return facts.canRestart ? 'restart' : 'keep';
    case 'handler':
      if (facts.hasPassedOn || mayStay(facts)) return 'keep';
      return facts.canRestart ? 'restart' : 'refuse';
    case 'exit':
      return facts.isWantedAsSent && facts.canRestart ? 'restart' : 'keep';
  }
}

/** True if a route may run under the URL as it is. Every guard in front must still have run. */
function mayStay(facts: Facts): boolean {
  if (facts.difference === 'preserved') return facts.guards !== 'disagree';
  return facts.difference === 'case-or-slash' && facts.guards === 'agree';
}

function isWorthChanging(facts: Facts): boolean {
  if (facts.normalizes) return true;
  if (facts.isWantedAsSent) return false;
  if (facts.difference === 'case-or-slash' && facts.isAppRoute && !facts.wasSeen) return true;
  return !facts.isFallback && !mayStay(facts);
}
