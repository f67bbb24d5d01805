import { Refusal } from '../../conditions/rule';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import type { Variant } from '../../path/variant';
import { ParsedRequest } from '../../request/parsed-request';
import { compareVariants, type CriterionName } from '../../select/rank';
import { describeWithLocation } from '../describe';
import { decisionBetween } from '../explain/decision';
import { methodsOf, sampleConditions } from '../sample/conditions';
import { samplePaths } from '../sample/path';
import { asWrittenFirst, sampleRequests, type ExampleRequest } from '../sample/request';
import { versionsClearOf } from '../sample/versions';
import { COST } from './budget';
import { describeExample, type Conflict } from './conflict';
import { startsOf } from './family';
import type { Rivals } from './rivals';
import { tryRequest } from './trial';

/** The steps that pick a winner though neither route is the more specific. */
const ARBITRARY: readonly CriterionName[] = ['first-literal', 'text', 'adding'];

/** The winner of a request, and the routes that lose to it by such a step. */
interface Tie<Handler> {
  readonly winner: TableRoute<Handler>;
  readonly losers: ReadonlySet<TableRoute<Handler>>;
}

type Pair<Handler> = readonly [earlier: TableRoute<Handler>, later: TableRoute<Handler>];

/** Collects the pairs of routes that tie for first place on some request. */
export class Ties<Handler> {
  private readonly found: { pair: Pair<Handler>; conflict: Conflict<Handler> }[] = [];
  /** Many pairs on one path lead to the same requests, so each is tried once. */
  private readonly byRequest = new Map<string, Tie<Handler> | undefined>();
  /** The built-in comparators give one verdict for all paths. */
  private readonly anyRequest: ParsedRequest;

  constructor(private readonly rivals: Rivals<Handler>) {
    this.anyRequest = new ParsedRequest({}, rivals.settings);
  }

  /** Looks for the ties between a route and those that were added before it. */
  findWithEarlier(route: TableRoute<Handler>): void {
    const { rivals } = this;
    const own = rivals.familyOf(route);
    // Ranges that start apart never tie, and a repeat has only the ties of what it repeats.
    const starts = startsOf(route).filter((start) => own.startingAt(start).includes(route));
    if (starts.length === 0) return;
    const shown = new Set<TableRoute>();
    for (const variant of asWrittenFirst(rivals.variantsOf(route))) {
      for (const { family, variant: other } of rivals.tying(route, variant)) {
        if (family.first.index >= route.index) continue;
        rivals.budget.spend(COST.pair);
        if (!mayTie(family.first, route) || !this.rankAlike(other, variant)) continue;
        for (const earlier of new Set(starts.flatMap((start) => family.startingAt(start)))) {
          if (earlier.index >= route.index || shown.has(earlier) || route.repeats(earlier))
            continue;
          const pair = [earlier, route] as const;
          const conflict = this.show(pair, [other, variant]);
          if (!conflict) continue;
          shown.add(earlier);
          this.found.push({ pair, conflict });
        }
      }
    }
  }

  /** By the earlier route of each pair, then by the later. */
  inOrder(): Conflict<Handler>[] {
    return this.found
      .sort(({ pair: a }, { pair: b }) => a[0].index - b[0].index || a[1].index - b[1].index)
      .map(({ conflict }) => conflict);
  }

  private rankAlike(a: Variant, b: Variant): boolean {
    return (
      a.added === b.added &&
      a.listed === b.listed &&
      a.pattern.constrainedVariables === b.pattern.constrainedVariables &&
      // Only a custom comparator looks at the path.
      (this.rivals.settings.customComparator || compareVariants(a, b, this.anyRequest) === 0)
    );
  }

  private show(
    pair: Pair<Handler>,
    [first, second]: readonly [Variant, Variant],
  ): Conflict<Handler> | undefined {
    const { rivals } = this;
    const { settings, budget } = rivals;
    const [a, b] = pair;
    const patterns = [first.pattern, second.pattern] as const;
    budget.spend(COST.pair);
    const conditions = sampleConditions(pair, settings);
    if (conditions.length === 0) return undefined;
    budget.spend(COST.request);
    if (samplePaths(patterns).next().done) return undefined;
    const methods = methodsOf(a).filter((name) => methodsOf(b).includes(name));
    const startingTogether = (): TableRoute[] =>
      rivals
        .overlapping(a, first)
        .flatMap(({ family }) => startsOf(a).flatMap((start) => family.startingAt(start)));
    for (const version of versionsClearOf(startingTogether, a, settings)) {
      for (const example of sampleRequests({ patterns, conditions, methods, version }, settings)) {
        const tie = this.on(example, version);
        if (tie?.winner === a && tie.losers.has(b)) return ambiguity(a, b, example);
        if (tie?.winner === b && tie.losers.has(a)) return ambiguity(b, a, example);
      }
    }
    return undefined;
  }

  private on(example: ExampleRequest, version: Version | undefined): Tie<Handler> | undefined {
    this.rivals.budget.spend(COST.pair);
    const key = JSON.stringify(example);
    if (!this.byRequest.has(key)) this.byRequest.set(key, this.tieIn(example, version));
    return this.byRequest.get(key);
  }

  private tieIn(example: ExampleRequest, version: Version | undefined): Tie<Handler> | undefined {
    const trial = tryRequest(this.rivals, example, version);
    if (!trial || trial.winner instanceof Refusal) return undefined;
    const { winner, passed, request } = trial;
    const losers = passed.filter(
      (other) =>
        other !== winner && ARBITRARY.includes(decisionBetween(winner, other, request).criterion),
    );
    return { winner: winner.route, losers: new Set(losers.map(({ route }) => route)) };
  }
}

/** False where the mappings alone show that no request ties, which saves making one up. */
function mayTie({ mapping: a }: TableRoute, { mapping: b }: TableRoute): boolean {
  return (
    (a.method.length + b.method.length === 0 || a.method.some((name) => b.method.includes(name))) &&
    a.query.length === b.query.length &&
    a.headers.length === b.headers.length
  );
}

function ambiguity<Handler>(
  winner: TableRoute<Handler>,
  loser: TableRoute<Handler>,
  example: ExampleRequest,
): Conflict<Handler> {
  const message =
    `${describeWithLocation(winner)} and ${describeWithLocation(loser)} are ambiguous: ` +
    `${describeExample(example)} goes to the first by a tie-break alone. ` +
    'Give one of them an order, a constraint or a condition.';
  return { kind: 'ambiguous', routes: [winner, loser], example, message };
}
