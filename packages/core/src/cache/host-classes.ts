import { fitsHost, hostRule, hostVariables } from '../conditions/host';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import type { Variables } from '../pattern/capture';
import type { Pattern } from '../pattern/pattern';
import { HostIndex } from '../select/host-index';
import { Cost, type Budget } from './budget';

interface KnownHost {
  readonly hostname: string;
  /** Equal for host names that fit the same patterns, which the rules then treat alike. */
  readonly key: string;
  /** Its variables under the patterns that last asked for them. Mostly they are always the same. */
  patterns: readonly Pattern[] | undefined;
  variables: Variables;
}

/** Lets all the tenants of `{tenant}.example.com` share their cached answers. */
export class HostClasses {
  private readonly known = new Map<string, KnownHost>();
  private index: HostIndex<Pattern> | undefined = undefined;

  constructor(
    private readonly routes: readonly TableRoute[],
    private readonly settings: Settings,
    private readonly budget: Budget,
  ) {}

  classOf(hostname: string): KnownHost {
    return this.known.get(hostname) ?? this.learn(this.budget.keep(hostname));
  }

  variablesOf(hostname: string, patterns: readonly Pattern[]): Variables {
    const host = this.classOf(hostname);
    if (!sameSources(host.patterns, patterns)) {
      host.patterns = patterns;
      host.variables = hostVariables(patterns, host.hostname, this.settings);
    }
    return host.variables;
  }

  private learn(hostname: string): KnownHost {
    const near = (this.index ??= indexHosts(this.routes)).collect(hostname);
    const fitting = near.filter((pattern) => fitsHost(pattern, hostname));
    const key = this.budget.keep(JSON.stringify(fitting.map(({ source }) => source)));
    const host = { hostname, key, patterns: undefined, variables: {} };
    this.known.set(hostname, host);
    this.budget.spend(Cost.mapEntry + Cost.object + 2 * hostname.length);
    return host;
  }
}

function sameSources(a: readonly Pattern[] | undefined, b: readonly Pattern[]): boolean {
  return a === b || (a?.length === b.length && a.every(({ source }, i) => source === b[i]!.source));
}

function indexHosts(routes: readonly TableRoute[]): HostIndex<Pattern> {
  const all = routes.flatMap(({ conditions }) => conditions.of(hostRule) ?? []);
  const index = new HostIndex<Pattern>();
  for (const pattern of new Map(all.map((one) => [one.source, one])).values())
    index.add(pattern, pattern);
  return index;
}
