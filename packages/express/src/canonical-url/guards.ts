/*
 * Whether a request has met every guard that it would meet under another spelling of its path.
 *
 * The app is walked for both paths, up to the point that the request has reached. For `/Admin` and
 * `/admin`, a case-sensitive `use('/admin', auth)` is only in the second walk, so it was *missed*.
 */
import type { RouteMatch } from '#core/adapter';
import { differsOnlyInCaseOrSlash } from '#core/stack';
import { mayPassOn, methodsOf } from '../framework/apps';
import type { Request } from '../framework/router-package';
import type { StackPoint } from '../request/fit';
import type { Endpoint } from '../routes/registry';
import { surveyOf } from '../walk/survey';
import type { Step } from '../walk/walk';
import { rootOf, wayThrough } from '../walk/way';
import type { Facts } from './decide';

/** How far two walks have been compared. It is kept, so that each mount need not start over. */
interface Comparison {
  /** The walk for the path that the request has. */
  readonly asIs: readonly Step[];
  /** The ids of the steps of that walk that have surely run. */
  readonly met: Set<unknown>;
  /** The middleware and routes that fit only the wanted path. */
  readonly missed: Step[];
  /** The wanted path leads into a router or an app that the walk cannot look into. */
  meetsHidden: boolean;
  asIsAt: number;
  wantedAt: number;
}

const comparisons = new WeakMap<readonly Step[], Comparison>();

/** `current` is the path that the request has, and `path` is the wanted one. */
export function compareGuards(
  req: Request,
  point: StackPoint,
  current: string,
  path: string,
): Facts['guards'] {
  const isCaseOrSlash = differsOnlyInCaseOrSlash(current, path);
  if (isCaseOrSlash && isReadAlikeEverywhere(req, point, current, path)) return 'agree';

  const [asIs, wanted] = [wayThrough(req, point, current), wayThrough(req, point, path)];
  let known = comparisons.get(wanted.steps);
  if (known?.asIs !== asIs.steps || known.asIsAt > asIs.at || known.wantedAt > wanted.at) {
    known = {
      asIs: asIs.steps,
      met: new Set(),
      missed: [],
      meetsHidden: false,
      asIsAt: 0,
      wantedAt: 0,
    };
    comparisons.set(wanted.steps, known);
  }
  for (; known.asIsAt < asIs.at; known.asIsAt++) {
    const { id, mayBeSkipped } = asIs.steps[known.asIsAt]!;
    if (!mayBeSkipped) known.met.add(id);
  }
  for (; known.wantedAt < wanted.at; known.wantedAt++) {
    const step = wanted.steps[known.wantedAt]!;
    if (step.kind === 'hidden') known.meetsHidden = true;
    if (step.id && !known.met.has(step.id)) known.missed.push(step);
  }

  const isGuard = (step: Step): boolean => {
    // For `/pots/`, the runner-up `/pots` must not count itself as a guard that was missed.
    if (step.kind === 'table' && step.point.registry === point.registry) return false;
    const route = routeOf(step);
    if (!route) return true;
    // For `/u/%7Ea`, a route `/u/~a` that always answers is a rival, and guards nothing.
    return (
      isCaseOrSlash || methodsOf(route).length === 0 || mayPassOn(route, req.method.toLowerCase())
    );
  };
  if (known.missed.some(isGuard)) return 'disagree';
  return asIs.isVisible && !known.meetsHidden ? 'agree' : 'unknown';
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

/** The route of a missed step. Middleware has none. */
function routeOf(step: Step): Parameters<typeof mayPassOn>[0] | undefined {
  if (step.kind === 'route') return step.route;
  if (step.kind !== 'table') return undefined;
  return (step.lookup.outcome as RouteMatch<Endpoint>).handler.layer!.route;
}
