import { otherSpellings, quote, takesMethod } from '#core/adapter';
import type { Request } from '../framework/router-package';
import { baseOf, currentPath, type Place } from './record';
import { maybeInFront, type Step } from './walk';

const warned = new Set<string>();

/**
 * Express compares paths as text, so its `use('/café')` never fits the `/caf%C3%A9` that clients
 * send. No URL could be shown to such a guard, so what it was meant to guard must not run. This says
 * whether one stands in front of a place, and warns of it once.
 */
export function hasMisspeltGuard(
  req: Request,
  place: Place,
  pattern: string,
  canonical: string,
): boolean {
  const spellings = otherSpellings(canonical, pattern);
  if (spellings.length === 0) return false;

  const base = place.registry.settings.alwaysUseFullPath ? '' : baseOf(req);
  const front = (path: string): Step[] => maybeInFront(req, place, path);
  const met = [currentPath(req), base + canonical].flatMap(front);
  const isMissed = (step: Step): boolean => {
    if (met.some(({ id }) => id === step.id)) return false;
    if (step.kind === 'route') return takesMethod(step.methods, req.method);
    if (step.kind !== 'middleware') return step.kind === 'hidden';
    // A guard may have been added under both spellings.
    return !met.some((other) => other.kind === 'middleware' && other.handle === step.handle);
  };
  if (!spellings.some((spelling) => front(base + spelling).some(isMissed))) return false;

  const message =
    `Something in front of ${quote(pattern)} spells its path in another way than requests do, ` +
    'and never runs. It may be a guard, so they are refused. Escape accents and spaces in its ' +
    'path, and nothing that needs no escape, or move it into the router.';
  if (!warned.has(message)) process.emitWarning(message, 'BestmatchWarning');
  warned.add(message);
  return true;
}
