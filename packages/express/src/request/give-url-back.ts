import { differsOnlyInCaseOrSlash } from '#core/adapter';
import type { Request } from '../framework/router-package';
import { isSafe, Restart } from './check';
import { canRestart, currentPath, hasOddForm, pathIn, recordOf, show, type Place } from './record';
import { routeAhead } from './route-ahead';
import { behind, type Step } from './walk';

/**
 * A request that leaves a router unanswered gets its URL back, and the same check holds for that.
 * If it fails, or another route of ours comes next, the request keeps the URL that all have seen.
 */
export function giveUrlBack(req: Request, place: Place): void {
  const current = currentPath(req);
  const { sent, shown } = recordOf(req);
  const path = pathIn(sent);
  if (sent === shown || (path === current && !hasOddForm(sent))) return;

  const onward = (one: string): Step[] => behind(req, one, place);
  const ahead = routeAhead(onward, path, req.method);
  if (ahead?.canonical === current && !ahead.mayStayAsSent && !ahead.isWantedAsSent) return;
  const isHarmless = differsOnlyInCaseOrSlash(current, path);
  if (isSafe(req, place, path, isHarmless) && !hasOddForm(sent)) return show(req, path);

  const mayAnswer = ({ kind }: Step): boolean => !['end', 'elsewhere', 'table'].includes(kind);
  const isWanted = ahead?.isWantedAsSent ?? [path, current].flatMap(onward).some(mayAnswer);
  if (isWanted && canRestart(req, sent)) throw new Restart(sent);
}
