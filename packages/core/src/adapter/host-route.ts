import { leftmost } from '../pattern/compare';
import type { HostPattern } from '../pattern/host-pattern';
import { parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import type { Settings } from '../options/settings';
import type { RouteMatch } from '../table/match';

/** `leftmost` looks at the patterns alone. */
const ANY_PATH = { text: '', isEqualled: () => false };

/** A route that stays with the host's own router, and so has no place in the table. */
export class HostRouteRank {
  private readonly pattern: Pattern;

  constructor(
    private readonly written: HostPattern,
    { grammar }: Settings,
  ) {
    this.pattern = parse(written.shape, grammar);
  }

  /**
   * Whether it keeps a request that a route of the table takes too. Paths compare as they do in the
   * host, and a tie goes to the table's route only if that asks more of the request.
   */
  beats({ candidate }: RouteMatch): boolean {
    const { form, route, conditions } = candidate;
    const { host } = form.written;
    const verdict =
      -route.mapping.order ||
      (host && this.written.compare?.(host)) ||
      leftmost(this.pattern, form.pattern, ANY_PATH);
    return verdict === 0 ? conditions.methodOnly : verdict < 0;
  }
}
