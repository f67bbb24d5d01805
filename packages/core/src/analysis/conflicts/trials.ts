/* Makes the examples for a question about one or two routes, and runs them by the rules of `match`. */
import { Refusal } from '../../conditions/rule';
import { firstInOrder, orderedAmong } from '../../mapping/order-of-adding';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import type { Variant } from '../../path/variant';
import { ParsedRequest } from '../../request/parsed-request';
import type { Candidate } from '../../select/candidate';
import { findCandidates } from '../../select/candidate-set';
import { compare } from '../../select/rank';
import { select } from '../../select/select';
import { COST, ONE_QUESTION } from '../examples/budget';
import { before, endOf, variantGraph, type Graph } from '../examples/graph';
import { pathFrom, type PathWalker } from '../examples/paths';
import { exampleRequests, type ExampleRequest } from '../examples/requests';
import { PATHS, SINGLE_SLASH_PATHS } from '../examples/values';
import { spellingsOf, versionPositionsIn } from '../examples/version-in-path';
import type { VersionGroup } from '../overlap/version-group';
import type { OverlapIndex, Rival } from '../overlap/overlap-index';

/** A route that a question is about, in one of its variants. */
export interface Subject<Handler> {
  readonly route: TableRoute<Handler>;
  readonly variant: Variant;
}

interface TrialQuery<Handler> {
  /** Every example is meant for all of these. */
  readonly subjects: readonly Subject<Handler>[];
  /** There is an example for each way in which these rivals could pass or fail. */
  readonly rivals: readonly Rival<Handler>[];
  readonly versions: Iterable<Version | undefined>;
  /** Leaves out unusual requests, as in `RequestSearch`. */
  readonly isPlain?: boolean;
}

export interface Example {
  readonly request: ExampleRequest;
  /** The segments of its path, decoded. */
  readonly values: readonly string[];
  /** The version that the request is meant to ask for. */
  readonly version: Version | undefined;
}

/** How the rules of `match` dealt with one example. */
export interface Trial<Handler> {
  readonly request: ParsedRequest;
  /** The routes that no condition ruled out. */
  readonly passed: readonly Candidate<Handler>[];
  /** The best of them, if there are any. */
  readonly first: Candidate<Handler> | undefined;
  /** Whether `first` serves the request. False if its versions have ended, or on a redirect. */
  readonly isServed: boolean;
}

/** Which routes take part in a trial. */
interface TrialOptions<Handler> {
  readonly subjects: readonly Subject<Handler>[];
  readonly rivals: readonly Rival<Handler>[];
  /** Settings to use in place of the table's own. */
  readonly settings?: Settings;
  /** Whether a route of a rival's version group takes part. */
  admits?(route: TableRoute<Handler>): boolean;
}

export class Trials<Handler> {
  readonly settings: Settings;
  /** True if a question has been left open because it took too much work. */
  hasGivenUp = false;

  constructor(
    readonly index: OverlapIndex<Handler>,
    readonly walker: PathWalker,
  ) {
    this.settings = index.settings;
  }

  /** Runs the search for one route or pair. The answer is `undefined` if its budget runs out. */
  ask<Answer>(search: () => Answer): Answer | undefined {
    let answer: Answer | undefined;
    this.walker.doubts.clear();
    if (!this.walker.budget.run(ONE_QUESTION, () => (answer = search()))) this.hasGivenUp = true;
    return answer;
  }

  *examples({
    subjects,
    rivals,
    versions,
    isPlain = false,
  }: TrialQuery<Handler>): Generator<Example> {
    const { settings, walker } = this;
    const alphabet = settings.ignoreDuplicateSlashes ? SINGLE_SLASH_PATHS : PATHS;
    walker.budget.spend(COST.pair * rivals.length);
    const graphs = [...subjects, ...rivals].flatMap((one) =>
      variantGraph<object>(one, one.variant, walker.doubts),
    );
    const required = subjects.map(({ route }) => ({ route, settings }));

    for (const version of versions) {
      const inPath = version ? this.versionGraph(subjects[0]!, version) : [];
      const text = version && !inPath[0] ? settings.versioning!.format.exact(version) : undefined;
      const wanted = inPath[0] ? [...subjects, inPath[0].item] : subjects;
      for (const { values, items } of walker.examples([...graphs, ...inPath], alphabet, wanted)) {
        const versionGroups = new Set(
          rivals.filter((one) => items.has(one)).map((one) => one.versionGroup),
        );
        const routes = [...versionGroups].map(({ first }) => ({ route: first, settings }));
        const search = { routes, required, versions: () => [text], isPlain };
        for (const request of exampleRequests(pathFrom(values), search, walker)) {
          yield { request, values, version };
        }
      }
    }
  }

  /**
   * Finds the winner that `match` would. Of each version group, only the routes that lead at the
   * version take part. The result is `undefined` if the URL is too long, or a user's function
   * throws.
   */
  run({ request, version }: Example, options: TrialOptions<Handler>): Trial<Handler> | undefined {
    const { subjects, rivals, settings = this.settings, admits = () => true } = options;
    if (request.url.length > settings.maxUrlLength) return undefined;
    const versionGroups = [...new Set(rivals.map(({ versionGroup }) => versionGroup))];
    const runAmong = (
      membersOf: (versionGroup: VersionGroup<Handler>) => readonly TableRoute<Handler>[],
    ): Trial<Handler> | undefined => {
      const routes = [
        ...subjects.map(({ route }) => route),
        ...versionGroups.flatMap(membersOf).filter(admits),
      ];
      return this.runRoutes(routes, new ParsedRequest(request, settings));
    };

    let trial = runAmong((versionGroup) => versionGroup.leadersAt(version));
    // A default or a resolver may have given another version than was meant.
    const read = trial?.request.version;
    if (read && !(version && settings.versioning!.format.compare(read, version) === 0)) {
      trial = runAmong((versionGroup) => versionGroup.leadersAt(read));
    }
    if (!trial?.first) return trial;
    // If routes beat one another in a circle, the one that beats most others wins. So the trial is
    // run again with every route of each version group.
    const { first, passed, request: parsed } = trial;
    if (passed.every((other) => other.route.ordered || compare(first, other, parsed) <= 0))
      return trial;
    this.walker.budget.spend(COST.pair * passed.length ** 2);
    return runAmong(({ routes }) => routes);
  }

  private runRoutes(
    routes: TableRoute<Handler>[],
    request: ParsedRequest,
  ): Trial<Handler> | undefined {
    const { index, settings } = this;
    this.walker.budget.spend(COST.candidate * routes.length);
    const entries = [...new Set(routes)]
      .sort((a, b) => a.index - b.index)
      .flatMap((route) => index.entriesOf(route));
    const rejected = new Set<Candidate>();
    let ended: Candidate<Handler> | undefined;
    try {
      const { candidates } = findCandidates(entries, request);
      const winner = select(candidates, request, (candidate, _rule, refusal) => {
        if (refusal && request.version) ended = candidate as Candidate<Handler>;
        else rejected.add(candidate);
      });
      const isRefused = winner instanceof Refusal;
      const first = isRefused ? ended : winner;
      const isRedirected = first?.added === 'slash' && settings.trailingSlashMatch === 'redirect';
      const passed = candidates.filter((candidate) => !rejected.has(candidate));
      return { request, passed, first, isServed: !isRefused && !isRedirected };
    } catch {
      return undefined;
    }
  }

  /** The paths that ask for the version, if the subject has it in its path. */
  private versionGraph({ variant }: Subject<Handler>, version: Version): Graph<object> {
    const [position] = versionPositionsIn(variant.written.pattern, this.settings);
    if (!position) return [];
    const { format } = this.settings.versioning!;
    const end = endOf<object>(position);
    return [...new Set([format.exact(version), version.text])]
      .flatMap((text) => spellingsOf(text, format))
      .flatMap(position.patternsWith)
      .flatMap((pattern) => before(end, pattern));
  }
}

/**
 * The routes of a trial that were ranked. Of the routes that keep their order of adding, that is
 * only the first.
 */
export function rankedIn<Handler>({ passed, request }: Trial<Handler>): Candidate<Handler>[] {
  const first = firstInOrder(orderedAmong(passed), ({ route }) => route, request.settings);
  return passed.filter((candidate) => candidate === first || !candidate.route.ordered);
}
