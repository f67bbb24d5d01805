import { takesMethod } from '../../conditions/method';
import type { Settings } from '../../options/settings';
import { PathMatch } from '../../path/path-match';
import { ParsedRequest } from '../../request/parsed-request';
import { Candidate } from '../../select/candidate';
import { compare, CRITERIA } from '../../select/rank';
import { isEvidentExample } from '../conflicts/evident';
import type { Subject } from '../conflicts/trials';
import { COST } from '../examples/budget';
import { methodsOf } from '../examples/conditions';
import { isInexact, variantGraph } from '../examples/graph';
import { pathFrom, type PathWalker } from '../examples/paths';
import { PATHS } from '../examples/values';

const BY_ORDER_AND_PATH = CRITERIA.filter(({ name }) => name === 'order' || name === 'path');

export interface Outranking {
  /** Such as `GET /admin/users`. */
  readonly request: string;
  /** True if the request was found without a search for a path that fits two different regexes. */
  readonly isEvident: boolean;
}

/** A request that a route and a guard both take, and for which the route ranks above the guard. */
export function findOutranking<Handler>(
  route: Subject<Handler>,
  guard: Subject<Handler>,
  settings: Settings,
  walker: PathWalker,
): Outranking | undefined {
  const guarded = methodsOf(guard.route);
  const method = methodsOf(route.route).find((one) => takesMethod(guarded, one));
  if (method === undefined) return undefined;
  const both = [route, guard];
  const [ours, theirs] = both.map((one) => new Candidate(one.route, [one.variant]));
  const wins = (request: ParsedRequest): boolean => {
    // The example is not made to meet any conditions. So if either route has some, only the order
    // and the path are compared.
    const hasConditions = !ours!.conditions.methodOnly || !theirs!.conditions.methodOnly;
    const verdict = compare(ours!, theirs!, request, hasConditions ? BY_ORDER_AND_PATH : CRITERIA);
    return verdict < 0 || (verdict === 0 && theirs!.conditions.methodOnly);
  };
  // Only a custom comparator looks at the path.
  if (!settings.customComparator && !wins(new ParsedRequest({ method }, settings)))
    return undefined;

  // A path that is made for one of the two usually fits the other too. Trying those first saves
  // reading a regex.
  const alone = both.filter(({ variant }) => !isInexact(variant.written)).map((one) => [one]);
  for (const subjects of [...alone, both]) {
    walker.budget.spend(COST.example);
    const graphs = subjects.flatMap((one) => variantGraph(one, one.variant));
    const [example] = walker.examples(graphs, PATHS, subjects);
    if (!example) return undefined;
    const request = new ParsedRequest({ method, url: pathFrom(example.values) }, settings);
    if (!both.every(({ variant }) => PathMatch.of(variant, request.path))) continue;
    const isEvident = subjects !== both || isEvidentExample(both, example.values);
    return wins(request) ? { request: `${method} ${request.url}`, isEvident } : undefined;
  }
  return undefined;
}
