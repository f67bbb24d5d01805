import { NOT_FOUND, Refusal } from '../conditions/rule';
import type { Engine } from '../engine/engine';
import { ROOT } from '../mapping/combine';
import { toRoutePattern } from '../mapping/route-paths';
import { leftmost } from '../pattern/compare';
import type { NativePattern } from '../pattern/native-pattern';
import { parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import type { Settings } from '../options/settings';
import type { InterceptedRoute } from '../policy/interceptors';
import { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from '../select/candidate';
import { decide, toMiss } from '../select/decide';
import type { RouteRequest } from '../types/request';
import type { Miss } from '../types/result';

/** `leftmost` looks at the patterns alone. */
const UNUSED_PATH = { text: '', isEqualled: () => false };

/** A route that stays with the framework's own router, and so has no place in the table. */
export class NativeRouteRank {
  private readonly pattern: Pattern;

  constructor(
    private readonly written: NativePattern,
    { grammar }: Settings,
  ) {
    this.pattern = parse(written.shape, grammar);
  }

  /**
   * Whether the native route keeps a request that a route of the table takes too. Paths compare as
   * they do in the framework. On a tie, the table's route wins only if it has a condition besides
   * its method.
   */
  beats({ variant, route, conditions }: Candidate): boolean {
    const { native } = variant.written;
    const verdict =
      -route.mapping.order ||
      (native && this.written.compare?.(native)) ||
      leftmost(this.pattern, variant.pattern, UNUSED_PATH);
    return verdict === 0 ? conditions.methodOnly : verdict < 0;
  }
}

/** The miss for a request whose routes the framework has ruled out by rules of its own. */
export function notFound(vary: string | undefined): Miss {
  return { ...toMiss(NOT_FOUND), headers: vary === undefined ? {} : { vary } };
}

/** For a request that got a 410: the route that would have won before the sunset, if any. */
export function retiredCandidate(
  engine: Engine<unknown>,
  source: RouteRequest,
): Candidate | undefined {
  const request = new ParsedRequest(source, engine.settings);
  const choice = decide(engine.candidatesFor(request).candidates, request, false);
  return choice instanceof Refusal ? undefined : choice;
}

/** A route of the framework's own, as `interceptorWarnings` takes it. */
export function describeNativeRoute(
  method: readonly string[],
  written: readonly NativePattern[],
  settings: Settings,
): InterceptedRoute {
  const patterns = written.map((native) => toRoutePattern('', native, settings));
  const path = [...new Set(written.map(({ source }) => source))];
  return { mapping: { ...ROOT, method, path }, patterns };
}
