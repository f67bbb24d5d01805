import { fitsHost, hostRule, hostVariables } from '../conditions/host';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { copyOf, type Variables } from '../pattern/capture';
import type { Pattern } from '../pattern/pattern';
import { HostIndex } from '../select/host-index';
import { Cost, type Budget } from './budget';

interface KnownHost {
  readonly name: string;
  readonly number: number;
  /** The patterns that last asked for its variables, which mostly stay the same. */
  patterns: readonly Pattern[] | undefined;
  /** What those gave. */
  variables: Variables | undefined;
}

/**
 * Sorts host names into *classes*: those of one class fit the same patterns, so the rules treat them
 * alike. That lets all the tenants of `{tenant}.example.com` share their entries.
 */
export class HostClasses {
  private readonly byHostname = new Map<string, KnownHost>();
  private readonly byPatterns = new Map<string, number>();
  private index: HostIndex<Pattern> | undefined = undefined;
  /** A request asks for its class and then for its variables, and one search does for both. */
  private last: KnownHost | undefined = undefined;

  constructor(
    private readonly routes: readonly TableRoute[],
    private readonly settings: Settings,
    private readonly budget: Budget,
  ) {}

  classOf(hostname: string): number {
    return this.find(hostname).number;
  }

  /**
   * A new object each time, to which the variables of the path can be added. It is quickest if routes
   * with the same patterns pass the same list.
   */
  variablesOf(hostname: string, patterns: readonly Pattern[]): Variables {
    const host = this.last?.name === hostname ? this.last : this.find(hostname);
    if (host.patterns !== patterns) {
      if (!host.patterns) this.budget.spend(2 * Cost.object + 2 * host.name.length);
      host.patterns = patterns;
      host.variables = hostVariables(patterns, host.name, this.settings);
    }
    return copyOf(host.variables!);
  }

  private find(hostname: string): KnownHost {
    return (this.last = this.byHostname.get(hostname) ?? this.classify(this.budget.keep(hostname)));
  }

  private classify(name: string): KnownHost {
    const { byPatterns, budget } = this;
    const near = (this.index ??= indexHosts(this.routes)).collect(name);
    const fitting = near.filter((pattern) => fitsHost(pattern, name));
    const key = JSON.stringify(fitting.map(({ source }) => source));
    if (!byPatterns.has(key)) {
      byPatterns.set(key, byPatterns.size);
      budget.spend(Cost.mapEntry + Cost.object + 2 * key.length);
    }
    const host = { name, number: byPatterns.get(key)!, patterns: undefined, variables: undefined };
    this.byHostname.set(name, host);
    budget.spend(Cost.mapEntry + Cost.object);
    return host;
  }
}

function indexHosts(routes: readonly TableRoute[]): HostIndex<Pattern> {
  const all = routes.flatMap(({ conditions }) => conditions.of(hostRule) ?? []);
  const index = new HostIndex<Pattern>();
  for (const pattern of new Map(all.map((one) => [one.source, one])).values())
    index.add(pattern, pattern);
  return index;
}
