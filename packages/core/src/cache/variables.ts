import type { Variant } from '../path/variant';
import type { Variables } from '../pattern/capture';
import type { Pattern } from '../pattern/pattern';
import type { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from '../select/candidate';
import type { Automaton } from './automaton';
import type { HostClasses } from './host-classes';
import { ParamLayout } from './param-layout';

/** How to read the variables of one route. */
export interface VariableLayout<Handler = unknown> {
  readonly candidate: Candidate<Handler>;
  readonly layout: ParamLayout | undefined;
  /** Its host patterns, if they have variables. */
  readonly hosts: readonly Pattern[] | undefined;
  /** True if `layout.slice` gives all the variables of a request with a plainly spelt path. */
  readonly isSimple: boolean;
}

/** Reads the variables of a request whose path has just been walked, without parsing that path. */
export class VariableReader<Handler> {
  private readonly layouts = new Map<string, ParamLayout>();
  private readonly readings = new Map<Variant, VariableLayout<Handler>>();
  private readonly hostLists = new Map<string, readonly Pattern[]>();

  constructor(
    private readonly automaton: Automaton,
    private readonly hosts: HostClasses,
  ) {}

  /** Gives the variables of the host and the path, in a new object each time. */
  read(reading: VariableLayout<Handler>, request: ParsedRequest): Variables {
    const { automaton } = this;
    const { layout } = reading;
    if (reading.isSimple && automaton.respelt === 0)
      return layout!.slice(request.url, automaton.starts);
    const start = reading.hosts ? this.hosts.variablesOf(request, reading.hosts) : {};
    return layout?.read(request.url, automaton, start) ?? reading.candidate.params(request);
  }

  /** Each variant of a route has one reading at most, so these are not counted. */
  readingOf(candidate: Candidate<Handler>): VariableLayout<Handler> {
    const { variant, conditions } = candidate;
    let reading = this.readings.get(variant);
    if (!reading) {
      const hasVariables = conditions.hosts?.some(({ literal }) => !literal);
      const hosts = hasVariables ? this.share(conditions.hosts!) : undefined;
      const layout = ParamLayout.of(variant, this.layouts);
      reading = { candidate, layout, hosts, isSimple: layout?.isSimple === true && !hosts };
      this.readings.set(variant, reading);
    }
    return reading;
  }

  /** Gives one array for equal lists of host patterns, since `HostClasses` compares them by `===`. */
  private share(patterns: readonly Pattern[]): readonly Pattern[] {
    const key = JSON.stringify(patterns.map(({ source }) => source));
    if (!this.hostLists.has(key)) this.hostLists.set(key, patterns);
    return this.hostLists.get(key)!;
  }
}
