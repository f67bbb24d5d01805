import { parseMediaType, normalizeMediaType } from '../../http/media-type';
import { describeWithLocation } from '../../inspect/describe';
import { decidingCriterion } from '../../inspect/explain/deciding-criterion';
import type { TableRoute } from '../../mapping/route';
import type { Variant } from '../../path/variant';
import { ParsedRequest } from '../../request/parsed-request';
import { compareVariants, type CriterionName } from '../../select/rank';
import { COST } from '../examples/budget';
import { describeExample, type ExampleRequest } from '../examples/requests';
import { startsOf } from '../overlap/version-group';
import type { Rival } from '../overlap/overlap-index';
import type { Finding } from './conflict';
import { isEvidentExample, isPlainExample } from './evident';
import { rankedIn, type Example, type Subject, type Trials } from './trials';
import { versionsToTry } from './versions-to-try';

/** The steps that pick a winner though neither route is the more specific. */
const ARBITRARY: readonly CriterionName[] = ['first-literal', 'text', 'adding'];

/** The earlier route, and the later. */
type Pair<Handler> = readonly [Subject<Handler>, Subject<Handler>];

/** Collects the pairs of routes that tie for first place on some request. */
export class Ties<Handler> {
  private readonly found: { pair: Pair<Handler>; finding: Finding<Handler> }[] = [];
  /** Any request will do, since the built-in comparators give one verdict for all paths. */
  private readonly anyRequest: ParsedRequest;

  constructor(private readonly trials: Trials<Handler>) {
    this.anyRequest = new ParsedRequest({}, trials.settings);
  }

  /** Looks for the ties between a route and those that were added before it. */
  findWithEarlier(route: TableRoute<Handler>): void {
    const { trials } = this;
    const { index } = trials;
    const own = index.versionGroupOf(route)!;
    // Ranges with different starts never tie. A repeat has the same ties as the route that it
    // repeats.
    const starts = startsOf(route).filter((start) => own.startingAt(start).includes(route));
    if (starts.length === 0) return;
    const shown = new Set<TableRoute>();
    for (const variant of index.variantsOf(route)) {
      for (const { versionGroup, variant: other } of index.tying(route, variant)) {
        if (versionGroup.first.index >= route.index) continue;
        trials.walker.budget.spend(COST.pair);
        if (!mayTie(versionGroup.first, route) || !this.rankAlike(other, variant)) continue;
        for (const earlier of new Set(starts.flatMap((start) => versionGroup.startingAt(start)))) {
          if (earlier.index >= route.index || shown.has(earlier) || route.repeats(earlier))
            continue;
          const pair = [
            { route: earlier, variant: other },
            { route, variant },
          ] as const;
          const finding = trials.ask(() => this.find(pair));
          if (!finding) continue;
          shown.add(earlier);
          this.found.push({ pair, finding });
        }
      }
    }
  }

  /** The findings, sorted by the earlier route of each pair and then by the later. */
  inOrder(): Finding<Handler>[] {
    const byIndex = (a: Subject<Handler>, b: Subject<Handler>): number =>
      a.route.index - b.route.index;
    return this.found
      .sort(({ pair: a }, { pair: b }) => byIndex(a[0], b[0]) || byIndex(a[1], b[1]))
      .map(({ finding }) => finding);
  }

  private rankAlike(a: Variant, b: Variant): boolean {
    return (
      a.added === b.added &&
      a.listed === b.listed &&
      a.pattern.constrainedVariables === b.pattern.constrainedVariables &&
      // Only a custom comparator looks at the path.
      (this.trials.settings.customComparator || compareVariants(a, b, this.anyRequest) === 0)
    );
  }

  /**
   * Looks for a request on which the pair ties. The examples of the pair alone come first. Examples
   * that take its rivals into account are made only if a third route wins those.
   */
  private find(pair: Pair<Handler>): Finding<Handler> | undefined {
    const { trials } = this;
    const [{ route: earlier }, { route, variant }] = pair;
    const examplesBeside = (rivals: readonly Rival<Handler>[]): Iterable<Example> => {
      const versions = versionsToTry(earlier, rivals, trials);
      return trials.examples({ subjects: pair, rivals, versions, isPlain: true });
    };
    let rivals: Rival<Handler>[] | undefined;
    const ownConditions = new Set<string>();
    for (const example of examplesBeside([])) {
      if (!this.winnerOfTie(pair, example, [])) continue;
      rivals ??= trials.index.overlapping(route, variant);
      const winner = this.winnerOfTie(pair, example, rivals);
      if (winner) return ambiguity(pair, winner, example, isEvidentExample(pair, example.values));
      ownConditions.add(conditionsOf(example.request));
    }
    if (!rivals) return undefined;
    for (const example of examplesBeside(rivals)) {
      const winner = this.winnerOfTie(pair, example, rivals);
      if (!winner) continue;
      const isPlain =
        ownConditions.has(conditionsOf(example.request)) && isPlainExample(pair, example.values);
      return ambiguity(pair, winner, example, isPlain);
    }
    return undefined;
  }

  /** The route of the pair that wins an example, if it beats the other by a tie-break alone. */
  private winnerOfTie(
    pair: Pair<Handler>,
    example: Example,
    rivals: readonly Rival<Handler>[],
  ): TableRoute<Handler> | undefined {
    if (leavesParameterOut(pair, example.request)) return undefined;
    const trial = this.trials.run(example, { subjects: pair, rivals });
    if (!trial?.isServed) return undefined;
    const both = rankedIn(trial).filter((one) => pair.some(({ route }) => route === one.route));
    if (both.length < 2 || !both.includes(trial.first!)) return undefined;
    const { criterion } = decidingCriterion(both[0]!, both[1]!, trial.request);
    return ARBITRARY.includes(criterion) ? trial.first!.route : undefined;
  }
}

/** False if the mappings alone show that no request ties, which saves making examples. */
function mayTie(first: TableRoute, second: TableRoute): boolean {
  const [a, b] = [first.mapping, second.mapping];
  return (
    !(first.ordered && second.ordered) &&
    (a.method.length + b.method.length === 0 || a.method.some((name) => b.method.includes(name))) &&
    a.query.length === b.query.length &&
    a.headers.length === b.headers.length
  );
}

/**
 * Whether the routes differ only in a media type's parameter, such as `;v=1` and `;v=2`, and the
 * request sends neither. Such routes are meant for clients that name one, so this tie is not
 * reported.
 */
function leavesParameterOut(pair: Pair<unknown>, { headers }: ExampleRequest): boolean {
  return (['consumes', 'produces'] as const).some((field) => {
    const types = pair.flatMap(({ route }) =>
      route.mapping[field].flatMap((text) => parseMediaType(text) ?? []),
    );
    const texts = [...new Set(types.map(normalizeMediaType))];
    const sent = headers[field === 'consumes' ? 'content-type' : 'accept'] ?? '';
    const differInParameters =
      texts.length > 1 && new Set(types.map((one) => one.essence)).size === 1;
    return differInParameters && !texts.some((text) => text.includes(';') && sent.startsWith(text));
  });
}

/** A key for everything in a request except its path. */
function conditionsOf({ url, method, headers }: ExampleRequest): string {
  return JSON.stringify([url.split('?')[1], method, headers]);
}

function ambiguity<Handler>(
  pair: Pair<Handler>,
  winner: TableRoute<Handler>,
  { request: example }: Example,
  stops: boolean,
): Finding<Handler> {
  const loser = pair.find(({ route }) => route !== winner)!.route;
  const message =
    `${describeWithLocation(winner)} and ${describeWithLocation(loser)} are ambiguous: ` +
    `${describeExample(example)} goes to the first by a tie-break alone. ` +
    'Give one of them an order, a constraint or a condition.';
  const atStartUp = stops ? 'stops' : 'warns';
  return { kind: 'ambiguous', routes: [winner, loser], example, message, atStartUp };
}
