import { fitsHost, hostRule, hostVariables } from '../conditions/host';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { type Variables, setOwn } from '../pattern/capture';
import type { Pattern } from '../pattern/pattern';
import { HostIndex } from '../select/host-index';
import { Cost, type Budget } from './budget';

/** A host name's variables, under the patterns that last asked for them. Mostly those stay the same. */
interface Captured {
  readonly patterns: readonly Pattern[];
  readonly variables: readonly [name: string, value: string][];
}

/**
 * Sorts host names into *classes*: those of one class fit the same patterns, so the rules treat them
 * alike. That lets all the tenants of `{tenant}.example.com` share their entries.
 */
export class HostClasses {
  private readonly byHostname = new Map<string, number>();
  private readonly byPatterns = new Map<string, number>();
  private readonly captured = new Map<string, Captured>();
  private index: HostIndex<Pattern> | undefined = undefined;

  constructor(
    private readonly routes: readonly TableRoute[],
    private readonly settings: Settings,
    private readonly budget: Budget,
  ) {}

  classOf(hostname: string): number {
    return this.byHostname.get(hostname) ?? this.classify(this.budget.keep(hostname));
  }

  /** A new object each time, to which the variables of the path can be added. */
  variablesOf(hostname: string, patterns: readonly Pattern[]): Variables {
    let known = this.captured.get(hostname);
    if (!known || !sameSources(known.patterns, patterns)) {
      const kept = this.budget.keep(hostname);
      if (!known) this.budget.spend(Cost.mapEntry + 2 * Cost.object + 2 * kept.length);
      known = { patterns, variables: Object.entries(hostVariables(patterns, kept, this.settings)) };
      this.captured.set(kept, known);
    }
    const variables: Variables = {};
    for (const variable of known.variables) setOwn(variables, variable[0], variable[1]);
    return variables;
  }

  private classify(hostname: string): number {
    const { byPatterns, budget } = this;
    const near = (this.index ??= indexHosts(this.routes)).collect(hostname);
    const fitting = near.filter((pattern) => fitsHost(pattern, hostname));
    const key = JSON.stringify(fitting.map(({ source }) => source));
    if (!byPatterns.has(key)) {
      byPatterns.set(key, byPatterns.size);
      budget.spend(Cost.mapEntry + Cost.object + 2 * key.length);
    }
    this.byHostname.set(hostname, byPatterns.get(key)!);
    budget.spend(Cost.mapEntry);
    return byPatterns.get(key)!;
  }
}

function sameSources(a: readonly Pattern[], b: readonly Pattern[]): boolean {
  return a === b || (a.length === b.length && a.every(({ source }, i) => source === b[i]!.source));
}

function indexHosts(routes: readonly TableRoute[]): HostIndex<Pattern> {
  const all = routes.flatMap(({ conditions }) => conditions.of(hostRule) ?? []);
  const index = new HostIndex<Pattern>();
  for (const pattern of new Map(all.map((one) => [one.source, one])).values())
    index.add(pattern, pattern);
  return index;
}
