import { Refusal } from '../../conditions/rule';
import { versionRule } from '../../conditions/version';
import type { Settings } from '../../options/settings';
import type { Variant } from '../../path/variant';
import { ParsedRequest } from '../../request/parsed-request';
import type { Engine } from '../../engine/engine';
import { compareVariants, type CriterionName } from '../../select/rank';
import type { TableRoute } from '../../mapping/route';
import type { IndexedPattern } from '../../select/trie';
import { decisionBetween, tryRequest } from '../trial';
import { describeWithLocation } from '../describe';
import { methodsOf, sampleConditions } from '../sample/conditions';
import { samplePaths } from '../sample/path';
import { sampleRequests, type ExampleRequest } from '../sample/request';
import { versionsClearOf } from '../sample/versions';
import { describeExample, type Conflict } from './conflict';
import { forEachOverlap } from './overlaps';

/** The steps that pick a winner though neither route is the more specific. */
const ARBITRARY: readonly CriterionName[] = ['first-literal', 'text', 'adding'];

/** The winner of a request, and the routes that lose to it by such a step. */
interface Tie<Handler> {
  readonly winner: TableRoute<Handler>;
  readonly losers: ReadonlySet<TableRoute<Handler>>;
}

/** The pairs that tie for first place on some request, in the order of adding. */
export function findAmbiguous<Handler>(engine: Engine<Handler>): Conflict<Handler>[] {
  const { settings, routes } = engine;
  const anyRequest = new ParsedRequest({}, settings);
  const ties = new Ties(engine);
  const found = new Map<number, Conflict<Handler>>();
  forEachOverlap(engine.trie, (first, second) => {
    const [a, b] = first.route.index < second.route.index ? [first, second] : [second, first];
    if (!mayTie(a.route, b.route, settings)) return;
    const pair = a.route.index * routes.length + b.route.index;
    for (const variants of tyingForms(a, b, anyRequest)) {
      const conflict = found.get(pair) ?? ties.show([a.route, b.route], variants);
      if (conflict) found.set(pair, conflict);
    }
  });
  return [...found].sort(([a], [b]) => a - b).map(([, conflict]) => conflict);
}

/** False where the mappings alone show that no request ties, which saves making one up. */
function mayTie(a: TableRoute, b: TableRoute, { versioning }: Settings): boolean {
  const [first, second] = [a.mapping, b.mapping];
  const sharesMethod =
    first.method.length + second.method.length === 0 ||
    first.method.some((method) => second.method.includes(method));
  if (a === b || !sharesMethod || first.order !== second.order || b.repeats(a)) return false;
  if (first.query.length !== second.query.length) return false;
  if (first.headers.length !== second.headers.length) return false;
  if (first.version === second.version) return true;
  const [v, w] = [a.conditions.of(versionRule), b.conditions.of(versionRule)];
  return !!v?.some((x) => w?.some((y) => versioning!.format.compare(x.start, y.start) === 0));
}

function tyingForms(
  a: IndexedPattern,
  b: IndexedPattern,
  anyRequest: ParsedRequest,
): [Variant, Variant][] {
  const { settings } = anyRequest;
  const pairs: [Variant, Variant][] = [];
  for (const first of a.variantsUnder(settings)) {
    for (const second of b.variantsUnder(settings)) {
      if (first.added !== second.added || first.listed !== second.listed) continue;
      if (first.pattern.constrainedVariables !== second.pattern.constrainedVariables) continue;
      // Only a custom comparator looks at the path.
      if (!settings.customComparator && compareVariants(first, second, anyRequest) !== 0) continue;
      if (first.added === 'nothing') pairs.unshift([first, second]);
      else pairs.push([first, second]);
    }
  }
  return pairs;
}

/** Plays made-up requests. Many pairs on one path lead to the same ones, so it plays each once. */
class Ties<Handler> {
  private readonly byRequest = new Map<string, Tie<Handler> | undefined>();

  constructor(private readonly engine: Engine<Handler>) {}

  show(
    routes: readonly [TableRoute<Handler>, TableRoute<Handler>],
    [first, second]: readonly [Variant, Variant],
  ): Conflict<Handler> | undefined {
    const { settings } = this.engine;
    const [a, b] = routes;
    const patterns = [first.pattern, second.pattern] as const;
    const conditions = sampleConditions(routes, settings);
    if (conditions.length === 0 || samplePaths(patterns).next().done) return undefined;
    const methods = methodsOf(a).filter((name) => methodsOf(b).includes(name));
    for (const version of versionsClearOf(this.engine.routes, a, settings)) {
      for (const example of sampleRequests({ patterns, conditions, methods, version }, settings)) {
        const tie = this.on(example);
        if (tie?.winner === a && tie.losers.has(b)) return ambiguity(a, b, example);
        if (tie?.winner === b && tie.losers.has(a)) return ambiguity(b, a, example);
      }
    }
    return undefined;
  }

  private on(example: ExampleRequest): Tie<Handler> | undefined {
    const key = JSON.stringify(example);
    if (!this.byRequest.has(key)) this.byRequest.set(key, this.play(example));
    return this.byRequest.get(key);
  }

  private play(example: ExampleRequest): Tie<Handler> | undefined {
    const trial = tryRequest(this.engine, example);
    if (!trial || trial.winner instanceof Refusal) return undefined;
    const { winner, passed, request } = trial;
    const losers = passed.filter(
      (other) =>
        other !== winner && ARBITRARY.includes(decisionBetween(winner, other, request).criterion),
    );
    return { winner: winner.route, losers: new Set(losers.map(({ route }) => route)) };
  }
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
