import { leftmost } from '../pattern/compare';
import type { NativePattern } from '../pattern/native-pattern';
import { parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import type { Settings } from '../options/settings';
import type { RouteMatch } from '../select/match';

/** `leftmost` looks at the patterns alone. */
const ANY_PATH = { text: '', isEqualled: () => false };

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
   * Whether it keeps a request that a route of the table takes too. Paths compare as they do in the
   * framework, and a tie goes to the table's route only if that asks more of the request.
   */
  beats({ candidate }: RouteMatch): boolean {
    const { variant, route, conditions } = candidate;
    const { native } = variant.written;
    const verdict =
      -route.mapping.order ||
      (native && this.written.compare?.(native)) ||
      leftmost(this.pattern, variant.pattern, ANY_PATH);
    return verdict === 0 ? conditions.methodOnly : verdict < 0;
  }
}
