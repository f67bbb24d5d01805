import { Refusal } from '../../conditions/rule';
import { versionRule } from '../../conditions/version';
import { listOf, printable } from '../../errors/text';
import { variantsOf, type Variant } from '../../path/variant';
import type { Engine } from '../../engine/engine';
import type { TableRoute } from '../../mapping/route';
import { decisionBetween, tryRequest } from '../trial';
import { describeWithLocation } from '../describe';
import { advantage } from '../explain/reasons';
import { methodsOf, sampleConditions } from '../sample/conditions';
import { sampleRequests, type ExampleRequest, type RequestKind } from '../sample/request';
import { versionsOf } from '../sample/versions';
import { describeExample, type Conflict } from './conflict';
import { Shadows } from './shadows';

/** A request that a route would take, and the shadow that outranks it there. */
interface Loss<Handler> {
  readonly example: ExampleRequest;
  readonly shadow: TableRoute<Handler>;
  readonly reason: string;
}

/** The routes that can be proved never to win, in the order of adding. */
export function findUnreachable<Handler>(engine: Engine<Handler>): Conflict<Handler>[] {
  const shadows = new Shadows(engine);
  const conflicts: Conflict<Handler>[] = [];
  for (const route of engine.routes) {
    const isSupported = versionsOf(route, engine.settings).length > 0;
    const conflict = isSupported ? outranked(route, engine, shadows) : unsupported(route, engine);
    if (conflict) conflicts.push(conflict);
  }
  return conflicts;
}

/** The route must lose to a shadow in each of its variants, for each of its methods and versions. */
function outranked<Handler>(
  route: TableRoute<Handler>,
  engine: Engine<Handler>,
  shadows: Shadows<Handler>,
): Conflict<Handler> | undefined {
  const { settings } = engine;
  const losses: Loss<Handler>[] = [];
  for (const written of route.patterns) {
    const variants = variantsOf(written, settings);
    // The variant as written goes first, for the plainest example.
    variants.sort((a, b) => Number(a.added !== 'nothing') - Number(b.added !== 'nothing'));
    for (const variant of variants) {
      if (variant.added === 'slash' && settings.trailingSlashMatch === 'redirect') continue;
      const rivals = shadows.of(route, variant);
      if (rivals.length === 0) return undefined;
      const conditions = sampleConditions([route], settings);
      for (const method of methodsOf(route)) {
        for (const version of versionsOf(route, settings)) {
          const kind = {
            patterns: [variant.pattern],
            conditions,
            methods: [method],
            version,
          } as const;
          const loss = showLoss(route, variant, rivals, kind, engine);
          if (!loss) return undefined;
          losses.push(loss);
        }
      }
    }
  }
  const { example, shadow, reason } = losses[0]!;
  const message =
    `${describeWithLocation(route)} is unreachable: on ${describeExample(example)}, for one, ` +
    `it loses to ${describeWithLocation(shadow)}, which ${reason}. ` +
    'Remove it, or give it a lower order.';
  const routes = [route, ...new Set(losses.map((loss) => loss.shadow))];
  return { kind: 'unreachable', routes, example, message };
}

function showLoss<Handler>(
  route: TableRoute<Handler>,
  variant: Variant,
  rivals: readonly TableRoute<Handler>[],
  kind: RequestKind,
  engine: Engine<Handler>,
): Loss<Handler> | undefined {
  for (const example of sampleRequests(kind, engine.settings)) {
    const trial = tryRequest(engine, example);
    const own = trial?.passed.find((candidate) => candidate.route === route);
    if (!trial || !own) continue;
    const { winner, passed, request } = trial;
    if (winner === own) return undefined;
    const isOfKind =
      own.variants.some(({ pattern }) => pattern.source === variant.pattern.source) &&
      (!kind.version || !request.version || request.version.text === kind.version.text);
    if (!isOfKind || winner instanceof Refusal) continue;
    for (const shadow of [winner, ...passed]) {
      // Where no version was read, a versioned route has passed untested.
      const isUntested = !request.version && shadow.conditions.of(versionRule);
      if (isUntested || !rivals.includes(shadow.route)) continue;
      const decision = decisionBetween(shadow, own, request);
      if (decision.verdict > 0) continue;
      return { example, shadow: shadow.route, reason: advantage(decision, shadow, own) };
    }
  }
  return undefined;
}

/** A route none of whose versions is in the `supported` list. */
function unsupported<Handler>(
  route: TableRoute<Handler>,
  engine: Engine<Handler>,
): Conflict<Handler> | undefined {
  const { settings } = engine;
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
    const trial = tryRequest(engine, example);
    if (!trial?.candidates.some((candidate) => candidate.route === route)) continue;
    const supported = listOf(settings.versioning!.supported!.map(({ text }) => printable(text)));
    const message =
      `${describeWithLocation(route)} is unreachable, even by ${describeExample(example)}: ` +
      `a request must ask for version ${supported}. Remove it, or add to versioning.supported.`;
    return { kind: 'unreachable', routes: [route], example, message };
  }
  return undefined;
}
