import { quote } from '#core/adapter';
import { otherSpellings } from '#core/stack';
import type { Request } from '../framework/router-package';
import type { StackPoint } from '../request/fit';
import { baseOf, currentPath } from '../request/record';
import { surveyOf } from '../walk/survey';
import type { Step } from '../walk/walk';
import { isRouteFor, rootOf, wayThrough } from '../walk/way';
import { BadUrl, noRoute } from './check';

const warned = new Set<string>();

/** A quick test for a pattern that has a character such as `é` or `@`, which may be escaped or not. */
export function hasTwoSpellings(pattern: string): boolean {
  return /[^\w\-./~{}:*]|[^/]:/.test(pattern);
}

/**
 * Express compares paths as text, so its `use('/café')` never fits the `/caf%C3%A9` that clients
 * send. No URL would make such a guard run, so the route behind it must not run either. If there is
 * such a guard in front of a point, this refuses the request, and warns once.
 */
export function checkGuardsCanRun(
  req: Request,
  point: StackPoint,
  pattern: string,
  canonical: string,
): void {
  const spellings = otherSpellings(canonical, pattern);
  if (spellings.length === 0) return;
  const { hasUnusualPath, registries } = surveyOf(rootOf(req));
  if (!hasUnusualPath && registries.has(point.registry)) return;

  const base = point.registry.settings.alwaysUseFullPath ? '' : baseOf(req);
  const front = (path: string): Step[] => {
    const { steps, at } = wayThrough(req, point, path);
    return steps.slice(0, at).filter((step) => !step.point);
  };
  // A guard may have been added under both spellings, so middleware is known by its function.
  const idOf = (step: Step): unknown => (step.kind === 'middleware' ? step.handle : step.id);
  const met = new Set([currentPath(req), base + canonical].flatMap(front).map(idOf));
  const isMissed = (step: Step): boolean =>
    !met.has(idOf(step)) && (step.kind === 'middleware' || isRouteFor(step, req.method));
  if (!spellings.some((spelling) => front(base + spelling).some(isMissed))) return;

  const message =
    `Something in front of ${quote(pattern)} spells its path in another way than requests do, ` +
    'and never runs. It may be a guard, so they are refused. Escape accents and spaces in its ' +
    'path, and nothing that needs no escape, or move it into the router.';
  if (!warned.has(message)) process.emitWarning(message, 'BestmatchWarning');
  warned.add(message);
  throw new BadUrl(noRoute());
}
