import { fitsHost, hostVariables } from '../conditions/host';
import type { Settings } from '../options/settings';
import { copyOf, type Variables } from '../pattern/capture';
import type { Pattern } from '../pattern/pattern';
import { hostnameOf, type ParsedRequest } from '../request/parsed-request';
import type { HostIndex } from '../select/host-index';
import { Cost, type CacheMemory } from './memory';

interface KnownHost {
  /** The host as it was sent, with any port. */
  readonly authority: string;
  /** The number of its class. */
  readonly number: number;
  /** The host patterns of the last route that needed this host's variables. */
  patterns: readonly Pattern[] | undefined;
  /** The variables that `patterns` gave. */
  variables: Variables | undefined;
}

/**
 * Sorts host names into *classes*: the names of one class fit the same patterns, so the rules treat
 * them alike. That lets all the tenants of `{tenant}.example.com` share their entries.
 */
export class HostClasses {
  private readonly byAuthority = new Map<string, KnownHost>();
  private readonly byPatterns = new Map<string, number>();
  /** The host that was found last. `variablesOf` follows `classOf`, and so needs no second search. */
  private last: KnownHost | undefined = undefined;

  constructor(
    private readonly index: HostIndex<Pattern>,
    private readonly settings: Settings,
    private readonly memory: CacheMemory,
  ) {}

  classOf({ authority }: ParsedRequest): number {
    return this.find(authority).number;
  }

  /**
   * Gives the host's variables in a new object, to which the caller may add those of the path. The
   * host is parsed again whenever `patterns` is another array than last time.
   */
  variablesOf({ authority }: ParsedRequest, patterns: readonly Pattern[]): Variables {
    const host = this.last?.authority === authority ? this.last : this.find(authority);
    if (host.patterns !== patterns) {
      if (!host.patterns) this.memory.spend(2 * Cost.object + 2 * authority.length);
      host.patterns = patterns;
      host.variables = hostVariables(patterns, hostnameOf(host.authority), this.settings);
    }
    return copyOf(host.variables!);
  }

  private find(authority: string): KnownHost {
    const host = this.byAuthority.get(authority) ?? this.classify(this.memory.keep(authority));
    return (this.last = host);
  }

  private classify(authority: string): KnownHost {
    const { byPatterns, memory } = this;
    const name = hostnameOf(authority);
    const fitting = this.index.collect(name).filter((pattern) => fitsHost(pattern, name));
    const key = JSON.stringify(fitting.map(({ source }) => source));
    if (!byPatterns.has(key)) {
      byPatterns.set(key, byPatterns.size);
      memory.spend(Cost.mapEntry + Cost.object + 2 * key.length);
    }
    const number = byPatterns.get(key)!;
    const host = { authority, number, patterns: undefined, variables: undefined };
    this.byAuthority.set(authority, host);
    memory.spend(Cost.mapEntry + Cost.object);
    return host;
  }
}
