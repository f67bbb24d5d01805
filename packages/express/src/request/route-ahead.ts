import { differsOnlyInCaseOrSlash, hasEscapedAlphanumeric, keepsSpelling } from '#core/adapter';
import { takesMethod, unescapeUnreserved } from '#core/adapter';
import { servesFiles } from '../framework/apps';
import { joinBase, withoutSpaces, type Place } from './record';
import { idsOf, inFront, missing, type Base, type Step, type TableStep } from './walk';

/** The route of ours that a request is heading for, and what speaks against changing its URL now. */
export interface RouteAhead {
  /** From the root. */
  readonly canonical: string;
  readonly front: readonly Step[];
  /** Every guard on the way that fits the canonical path fits this one too. */
  readonly guardsAgree: boolean;
  /** They do, and the route is content with the path as it is. */
  readonly mayStayAsSent: boolean;
  /** Something on the way may answer the request as it is, and not once it is canonical. */
  readonly isWantedAsSent: boolean;
  /** Its full path starts with no literal, so it takes what is meant for others too. */
  readonly isFallback: boolean;
}

/** A ranked route is preferred to a plain `all` in front of it, which is likely to be a guard. */
export function routeAhead(
  walk: (path: string) => Iterable<Step>,
  path: string,
  method: string,
): RouteAhead | undefined {
  const steps: Step[] = [];
  let goal: TableStep | undefined;
  for (const step of walk(path)) {
    steps.push(step);
    if (step.kind !== 'table') continue;
    if (step.lookup.match) goal ??= step;
    if (!step.lookup.outcome.matched) continue;
    goal = step;
    break;
  }
  if (!goal) return undefined;

  const { place, base } = goal;
  const match = goal.lookup.match!;
  const canonical = fromRoot(place, base, match.canonicalPath, path);
  const front = inFront(steps, place)!;
  const canonicalFront = canonical === path ? front : inFront(walk(canonical), place);
  const losesEnding = match.extension !== undefined || path.endsWith('/');
  const wantsAsSent = (step: Step): boolean => {
    if (step.kind === 'route') return !step.place && takesMethod(step.methods, method);
    if (step.kind !== 'middleware') return false;
    if (losesEnding && servesFiles(step.handle)) return takesMethod(['GET'], method);
    return !step.place && !!canonicalFront && !canonicalFront.some(({ id }) => id === step.id);
  };
  const guardsAgree = !!canonicalFront && missing(canonicalFront, idsOf(front)).length === 0;
  return {
    canonical,
    front,
    guardsAgree,
    mayStayAsSent: guardsAgree && keepsBase(base) && keepsSpelling(match, place.registry.settings),
    isWantedAsSent: front.some(wantsAsSent),
    isFallback: base.sent === '' && /^(?:\{?\/?[{:*]|\/\^)/.test(match.pattern),
  };
}

/** A canonical path of a router's table, as guards should see it. `like` is the path as it is. */
export function fromRoot({ registry }: Place, base: Base, below: string, like: string): string {
  const outer = registry.settings.alwaysUseFullPath ? '' : unescapeUnreserved(base.respelt);
  return withoutSpaces(joinBase(outer, below, like));
}

/** Whether Express's own mounts would have taken a base as it is spelt. */
export function keepsBase({ sent, respelt }: Base): boolean {
  return differsOnlyInCaseOrSlash(sent, respelt) && !hasEscapedAlphanumeric(sent);
}
