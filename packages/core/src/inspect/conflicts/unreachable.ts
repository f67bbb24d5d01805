import { Refusal } from '../../conditions/rule';
import { versionRule } from '../../conditions/version';
import { listOf, printable } from '../../errors/text';
import type { TableRoute } from '../../mapping/route';
import type { Variant } from '../../path/variant';
import { narrowest, PatternRule } from '../../pattern/compare';
import { describeWithLocation } from '../describe';
import { decisionBetween } from '../explain/decision';
import { advantage } from '../explain/reasons';
import { methodsOf, sampleConditions } from '../sample/conditions';
import { asWrittenFirst, sampleRequests } from '../sample/request';
import type { ExampleRequest, RequestKind } from '../sample/request';
import { versionsOf } from '../sample/versions';
import { describeExample, type Conflict } from './conflict';
import type { Rivals } from './rivals';
import type { Shadows } from './shadows';
import { tryRequest } from './trial';

/** A request that a route would take, and the shadow that outranks it there. */
interface Loss<Handler> {
  readonly example: ExampleRequest;
  readonly shadow: TableRoute<Handler>;
  readonly reason: string;
  /** The comparator `'narrowest'` would turn the loss into a win. */
  readonly isNarrower: boolean;
}

/** Gives a finding if the route can be proved never to win. */
export function showUnreachable<Handler>(
  route: TableRoute<Handler>,
  rivals: Rivals<Handler>,
  shadows: Shadows<Handler>,
): Conflict<Handler> | undefined {
  const isSupported = !versionsOf(route, rivals.settings).next().done;
  return isSupported ? outranked(route, rivals, shadows) : unsupported(route, rivals);
}

/** The route must lose to a shadow in each of its variants, for each of its methods and versions. */
function outranked<Handler>(
  route: TableRoute<Handler>,
  rivals: Rivals<Handler>,
  shadows: Shadows<Handler>,
): Conflict<Handler> | undefined {
  const { settings } = rivals;
  const losses: Loss<Handler>[] = [];
  for (const variant of asWrittenFirst(rivals.variantsOf(route))) {
    if (variant.added === 'slash' && settings.trailingSlashMatch === 'redirect') continue;
    const covers = shadows.coversOf(route, variant);
    for (const version of versionsOf(route, settings)) {
      const hiding = shadows.at(version, route, covers);
      if (hiding.length === 0) return undefined;
      const conditions = sampleConditions([route], settings);
      for (const method of methodsOf(route)) {
        const patterns = [variant.pattern] as const;
        const kind = { patterns, conditions, methods: [method], version };
        const loss = showLoss(route, variant, hiding, kind, rivals);
        if (!loss) return undefined;
        losses.push(loss);
      }
    }
  }
  const { example, shadow, reason, isNarrower } = losses[0]!;
  const advice = isNarrower
    ? "Set comparator: 'narrowest', or give it a lower order."
    : 'Remove it, or give it a lower order.';
  const message =
    `${describeWithLocation(route)} is unreachable: on ${describeExample(example)}, for one, ` +
    `it loses to ${describeWithLocation(shadow)}, which ${reason}. ${advice}`;
  const routes = [route, ...new Set(losses.map((loss) => loss.shadow))];
  return { kind: 'unreachable', routes, example, message };
}

function showLoss<Handler>(
  route: TableRoute<Handler>,
  variant: Variant,
  shadows: readonly TableRoute<Handler>[],
  kind: RequestKind,
  rivals: Rivals<Handler>,
): Loss<Handler> | undefined {
  const { settings } = rivals;
  for (const example of sampleRequests(kind, settings)) {
    const trial = tryRequest(rivals, example, kind.version, [route]);
    const own = trial?.passed.find((candidate) => candidate.route === route);
    if (!trial || !own) continue;
    const { winner, passed, request } = trial;
    if (winner === own) return undefined;
    const isOfKind =
      own.variants.some(({ pattern }) => pattern.source === variant.pattern.source) &&
      (!kind.version ||
        !request.version ||
        settings.versioning!.format.compare(request.version, kind.version) === 0);
    if (!isOfKind || winner instanceof Refusal) continue;
    for (const shadow of [winner, ...passed]) {
      // Where no version was read, a versioned route has passed untested.
      const isUntested = !request.version && shadow.conditions.of(versionRule);
      if (isUntested || !shadows.includes(shadow.route)) continue;
      const decision = decisionBetween(shadow, own, request);
      if (decision.verdict > 0) continue;
      const reason = advantage(decision, shadow, own, request);
      // Two paths in Fastify's syntax are ranked as Fastify does, whatever the comparator.
      const isNarrower =
        decision.criterion !== 'order' &&
        !(own.variant.written.native?.compare && shadow.variant.written.native?.compare) &&
        narrowest(own.variant.pattern, shadow.variant.pattern, request) === -PatternRule.narrower;
      return { example, shadow: shadow.route, reason, isNarrower };
    }
  }
  return undefined;
}

/** A route none of whose versions is in the `supported` list. */
function unsupported<Handler>(
  route: TableRoute<Handler>,
  rivals: Rivals<Handler>,
): Conflict<Handler> | undefined {
  const { settings } = rivals;
  const methods = methodsOf(route);
  // A preflight is not asked for its version.
  if (methods.includes('OPTIONS')) return undefined;
  const kind: RequestKind = {
    patterns: [route.patterns[0]!.pattern],
    conditions: sampleConditions([route], settings),
    methods,
    version: route.conditions.of(versionRule)![0]!.start,
  };
  for (const example of sampleRequests(kind, settings)) {
    const trial = tryRequest(rivals, example, kind.version, [route]);
    if (!trial?.candidates.some((candidate) => candidate.route === route)) continue;
    const supported = listOf(settings.versioning!.supported!.map(({ text }) => printable(text)));
    const message =
      `${describeWithLocation(route)} is unreachable, even by ${describeExample(example)}: ` +
      `a request must ask for version ${supported}. Remove it, or add to versioning.supported.`;
    return { kind: 'unreachable', routes: [route], example, message };
  }
  return undefined;
}
