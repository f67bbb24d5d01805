/*
 * A route is unreachable if it loses every one of its examples. The examples stand for all its
 * requests, so this also finds a route that several others hide together.
 */
import { isSupported } from '../../conditions/resolve-version';
import { coversVersion, versionRule } from '../../conditions/version';
import { listOf, printable } from '../../errors/text';
import { describeWithLocation } from '../../inspect/describe';
import { decidingCriterion } from '../../inspect/explain/deciding-criterion';
import { advantage } from '../../inspect/explain/reasons';
import { supposingVersion, withConditionsMet } from '../../inspect/suppose';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import { narrowest, PatternRule } from '../../pattern/compare';
import type { ParsedRequest } from '../../request/parsed-request';
import type { Candidate } from '../../select/candidate';
import { methodsOf } from '../examples/conditions';
import { asWritten, isInexact } from '../examples/graph';
import { describeExample, type ExampleRequest } from '../examples/requests';
import { versionsOf } from '../examples/versions';
import type { Rival } from '../overlap/overlap-index';
import type { Finding } from './conflict';
import { isEvidentLoss } from './evident';
import type { Subject, Trials } from './trials';
import { versionsToTry } from './versions-to-try';
import { winsPlainly } from './wins-plainly';

/** The examples that a route would take, if others did not outrank it. */
interface OutrankedExamples<Handler> {
  readonly first: {
    readonly example: ExampleRequest;
    readonly request: ParsedRequest;
    readonly own: Candidate<Handler>;
    readonly winner: Candidate<Handler>;
  };
  readonly winners: ReadonlySet<TableRoute<Handler>>;
  readonly isEvident: boolean;
}

/** `inTheWay` is what the index gives for the route's first pattern. */
export function findUnreachable<Handler>(
  route: TableRoute<Handler>,
  inTheWay: readonly Rival<Handler>[],
  trials: Trials<Handler>,
): Finding<Handler> | undefined {
  const { settings } = trials;
  const subject = { route, variant: asWritten(route.patterns[0]!) };
  const retired = retiredVersionsOf(route, settings);
  const first = versionsOf(route, settings).next();
  if (first.done) return retired.length > 0 ? undefined : unsupported(subject, trials);

  const rivals = inTheWay.filter((rival) => canHide(rival, route, settings));
  if (winsPlainly(subject, rivals, first.value, settings)) return undefined;
  // The routes of a deprecated version stay, to answer its last clients with the notice.
  if (retired.some((version) => winsPlainly(subject, rivals, version, settings))) return undefined;

  // Rivals with a lower order are tried alone first. They are usually few, and if they take every
  // example, the other rivals do not matter.
  const isEarlier = ({ versionGroup }: Rival<Handler>): boolean =>
    versionGroup.first.mapping.order < route.mapping.order;
  const examples =
    (rivals.some(isEarlier)
      ? trials.ask(() => outrankedExamplesOf(route, isEarlier, trials))
      : undefined) ?? trials.ask(() => outrankedExamplesOf(route, () => true, trials));
  return examples && outranked(route, examples);
}

/**
 * Whether a rival can help to make the route unreachable. One with a custom condition or an inexact
 * pattern cannot, since no example shows which requests it takes.
 */
function canHide<Handler>(
  { versionGroup: { first }, variant }: Rival<Handler>,
  route: TableRoute,
  { customComparator }: Settings,
): boolean {
  const lead = route.mapping.order - first.mapping.order;
  return (
    (customComparator ? lead > 0 : lead >= 0) &&
    first.mapping.conditions.length === 0 &&
    !isInexact(variant.written) &&
    !(first.ordered && route.ordered)
  );
}

/**
 * Gives `undefined` if the route wins an example, or if the examples may not stand for all
 * requests.
 */
function outrankedExamplesOf<Handler>(
  route: TableRoute<Handler>,
  counts: (rival: Rival<Handler>) => boolean,
  trials: Trials<Handler>,
): OutrankedExamples<Handler> | undefined {
  const { index, settings, walker } = trials;
  const standIn = withConditionsMet(route, settings);
  const { sources: all = [], defaultFor } = settings.versioning ?? {};
  const sources = all.filter(({ kind }) => kind !== 'function');
  const isByFunction = defaultFor !== undefined || sources.length < all.length;
  const winners = new Set<TableRoute<Handler>>();
  let first: OutrankedExamples<Handler>['first'] | undefined;
  let isEvident = true;
  for (const variant of index.variantsOf(route)) {
    if (variant.added === 'slash' && settings.trailingSlashMatch === 'redirect') continue;
    const subject = { route: standIn, variant };
    const subjects = [subject];
    const rivals = index
      .overlapping(route, variant)
      .filter((rival) => canHide(rival, route, settings) && counts(rival));
    const versions = versionsToTry(route, rivals, trials);
    let isShown = false;
    for (const example of trials.examples({ subjects, rivals, versions })) {
      const trial = trials.run(example, {
        subjects,
        rivals,
        // A user's function could give any version, so the trial supposes that it gives the
        // example's.
        settings: isByFunction ? supposingVersion(settings, example.version, sources) : settings,
        admits: (other) => !route.repeats(other),
      });
      if (!trial || (trial.first?.route === standIn && trial.isServed)) return undefined;
      const own = trial.passed.find((candidate) => candidate.route === standIn);
      if (!own || !trial.first || own === trial.first) continue;
      first ??= { example: example.request, own, winner: trial.first, request: trial.request };
      winners.add(trial.first.route);
      isEvident &&= isEvidentLoss(subject, own, trial, trials);
      isShown ||= own.variants.some(({ pattern }) => pattern.source === variant.pattern.source);
    }
    isEvident &&= isShown;
  }
  return first && walker.doubts.size === 0 ? { first, winners, isEvident } : undefined;
}

function outranked<Handler>(
  route: TableRoute<Handler>,
  { first, winners, isEvident }: OutrankedExamples<Handler>,
): Finding<Handler> {
  const { example, request, own, winner } = first;
  const deciding = decidingCriterion(winner, own, request);
  // Two paths in Fastify's syntax are ranked as Fastify does, whatever the comparator.
  const isNarrower =
    deciding.criterion !== 'order' &&
    !(own.variant.written.native?.compare && winner.variant.written.native?.compare) &&
    narrowest(own.variant.pattern, winner.variant.pattern, request) === -PatternRule.narrower;
  let advice = 'Remove it, or give it a lower order.';
  if (isNarrower) advice = "Set comparator: 'narrowest', or give it a lower order.";
  else if (deciding.criterion === 'version' && !own.conditions.of(versionRule)?.length) {
    advice = 'Give it a version too, or a lower order.';
  }
  // If routes beat one another in a circle, the winner need not beat this route itself.
  const reason =
    deciding.verdict <= 0 ? advantage(deciding, winner, own, request) : 'beats more routes';
  const message =
    `${describeWithLocation(route)} is unreachable: on ${describeExample(example)}, for one, ` +
    `it loses to ${describeWithLocation(winner.route)}, which ${reason}. ${advice}`;
  const routes = [route, ...winners];
  const atStartUp = isEvident ? 'stops' : 'warns';
  return { kind: 'unreachable', routes, example, message, atStartUp };
}

/** The route's versions that are deprecated and have left `supported`. */
function retiredVersionsOf({ conditions }: TableRoute, { versioning }: Settings): Version[] {
  const ranges = conditions.of(versionRule);
  if (!ranges || !versioning) return [];
  return versioning.deprecated
    .map(({ version }) => version)
    .filter(
      (one) => !isSupported(one, versioning) && coversVersion(ranges, one, versioning.format),
    );
}

/** The finding for a route that has none of its versions in the `supported` list. */
function unsupported<Handler>(
  subject: Subject<Handler>,
  trials: Trials<Handler>,
): Finding<Handler> | undefined {
  const { route, variant } = subject;
  // A preflight needs no version, so it can still reach the route.
  if (methodsOf(route).includes('OPTIONS')) return undefined;
  const versions = [route.conditions.of(versionRule)![0]!.start];
  const example = trials.ask(() => {
    const [first] = trials.examples({ subjects: [subject], rivals: [], versions, isPlain: true });
    return first?.request;
  });
  if (!example) return undefined;
  const supported = trials.settings.versioning!.supported!.map(({ text }) => printable(text));
  const message =
    `${describeWithLocation(route)} is unreachable, even by ${describeExample(example)}: ` +
    `a request must ask for version ${listOf(supported)}. Remove it, or add to versioning.supported.`;
  const atStartUp = isInexact(variant.written) ? 'warns' : 'stops';
  return { kind: 'unreachable', routes: [route], example, message, atStartUp };
}
