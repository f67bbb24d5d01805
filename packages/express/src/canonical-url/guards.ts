/* Whether the guards in front of a place fit two spellings of a path alike. */
import { differsOnlyInCaseOrSlash } from '#core/stack';
import { mayPassOn, methodsOf } from '../framework/apps';
import type { Request } from '../framework/router-package';
import type { StackPoint } from '../request/fit';
import { surveyOf } from '../walk/survey';
import type { Step } from '../walk/walk';
import { rootOf, wayThrough } from '../walk/way';
import type { Facts } from './decide';

/** How far two walks have been compared. A request with many mounts goes on from there at each. */
interface Comparison {
  readonly asIs: readonly Step[];
  readonly met: Set<unknown>;
  /** The steps that fit only the wanted path. */
  readonly missed: Step[];
  asIsAt: number;
  wantedAt: number;
}

const comparisons = new WeakMap<readonly Step[], Comparison>();

export function compareGuards(
  req: Request,
  place: StackPoint,
  current: string,
  path: string,
): Facts['guards'] {
  const isCaseOrSlash = differsOnlyInCaseOrSlash(current, path);
  if (isCaseOrSlash && isReadAlikeEverywhere(req, place, current, path)) return 'agree';

  const [asIs, wanted] = [wayThrough(req, place, current), wayThrough(req, place, path)];
  let known = comparisons.get(wanted.steps);
  if (known?.asIs !== asIs.steps || known.asIsAt > asIs.at) {
    known = { asIs: asIs.steps, met: new Set(), missed: [], asIsAt: 0, wantedAt: 0 };
    comparisons.set(wanted.steps, known);
  }
  for (; known.asIsAt < asIs.at; known.asIsAt++) {
    const { id, mayBeSkipped } = asIs.steps[known.asIsAt]!;
    if (id && !mayBeSkipped) known.met.add(id);
  }
  for (; known.wantedAt < wanted.at; known.wantedAt++) {
    const step = wanted.steps[known.wantedAt]!;
    if (step.kind === 'hidden' || (step.id && !known.met.has(step.id))) known.missed.push(step);
  }

  const isGuard = (step: Step): boolean => {
    if (step.kind === 'middleware') return true;
    // A router's own routes read all spellings alike.
    if (step.kind === 'table' && step.place.registry === place.registry) return false;
    const route = routeOf(step);
    if (!route) return false;
    // For `//x`, a route `/:name` that would answer `/x` itself is a rival, and guards nothing.
    return (
      isCaseOrSlash || methodsOf(route).length === 0 || mayPassOn(route, req.method.toLowerCase())
    );
  };
  if (known.missed.some(isGuard)) return 'disagree';
  return asIs.isVisible && !known.missed.some(({ kind }) => kind === 'hidden')
    ? 'agree'
    : 'unknown';
}

/** In most apps no layer tells `/Users/` from `/users`, and then no walk is needed. */
function isReadAlikeEverywhere(
  req: Request,
  { registry }: StackPoint,
  a: string,
  b: string,
): boolean {
  const { isCaseSensitive, isSlashSensitive, registries } = surveyOf(rootOf(req));
  const sameEnding = a.endsWith('/') === b.endsWith('/');
  const sameCase = a.startsWith(b) || b.startsWith(a);
  return (
    registries.has(registry) && (sameCase || !isCaseSensitive) && (sameEnding || !isSlashSensitive)
  );
}

function routeOf(step: Step): Parameters<typeof mayPassOn>[0] | undefined {
  if (step.kind === 'route') return step.route;
  if (step.kind !== 'table' || !step.lookup.outcome.matched) return undefined;
  return step.lookup.outcome.handler.layer?.route;
}
