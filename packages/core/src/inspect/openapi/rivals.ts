import { Refusal } from '../../conditions/rule';
import { RULES, textsOf } from '../../conditions/rules';
import { versionRule } from '../../conditions/version';
import type { Engine } from '../../engine/engine';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import { escapeSegment } from '../../path/escape';
import type { RoutePattern } from '../../path/variant';
import { coversPattern } from '../../pattern/covers';
import type { Pattern } from '../../pattern/pattern';
import { ParsedRequest } from '../../request/parsed-request';
import { Candidate } from '../../select/candidate';
import { plainConditions } from '../../analysis/examples/conditions';
import { asWritten, isInexact } from '../../analysis/examples/graph';
import { rivalOf, supposingVersion } from '../suppose';

/** Tells whether, in one version of a table, other routes take all the requests of a pattern. */
export class Rivals {
  private readonly settings: Settings;
  private readonly byShape = new Map<string, Candidate[]>();

  constructor(
    private readonly engine: Engine<unknown>,
    version: Version | undefined,
  ) {
    this.settings = supposingVersion(engine.settings, version, []);
    for (const route of engine.routes) {
      for (const written of route.patterns) {
        const one = new Candidate(route, [asWritten(written)]);
        const shape = templateKey(written);
        if (!this.byShape.get(shape)?.push(one)) this.byShape.set(shape, [one]);
      }
    }
  }

  /** Whether a route of this shape has a version, so that a client must ask for the right one. */
  readsVersion(written: RoutePattern): boolean {
    return this.byShape.get(templateKey(written))!.some((one) => one.conditions.of(versionRule));
  }

  /**
   * Whether other routes take, or refuse, every request that was made up for a route's pattern.
   * `listed` is the part of the pattern that the document would show.
   */
  isReplaced(route: TableRoute, written: RoutePattern, listed: Pattern, method: string): boolean {
    const sameShape = this.byShape.get(templateKey(written))!;
    const own = sameShape.find((one) => one.route === route && one.variant.written === written)!;
    const path = listed.segments
      .map((one) => `/${one.kind === 'literal' ? escapeSegment(one.text) : ANY_VALUE}`)
      .join('');
    const wider = this.covering(listed, path).filter(
      (one) => !sameShape.some((other) => other.route === one.route),
    );
    const candidates = [...sameShape, ...wider];
    if (candidates.length === 1) return false;

    const { mapping } = route;
    const samples = plainConditions(route, this.settings);
    const yields = ({ query, headers }: (typeof samples)[number]): boolean => {
      const url = `${path}?${new URLSearchParams([...query])}`;
      let hasFailed = false;
      const request = new ParsedRequest({ method, url, headers }, this.settings);
      const rival = rivalOf(own, candidates, request, (out) => (hasFailed ||= out === own));
      if (!rival || hasFailed) return false;
      if (rival instanceof Refusal) return true;
      // With the version in its place, `/v{rev}/pots` is no different from `/v2/pots`.
      if (wider.includes(rival) && coversPattern(listed, rival.variant.pattern)) return true;
      // Routes of one version that get in each other's way are for `conflicts` to report.
      const theirs = rival.route.mapping;
      return (
        theirs.version !== mapping.version ||
        (mapping.method.length === 0 && theirs.method.length > 0)
      );
    };
    return samples.length > 0 && samples.every(yields);
  }

  /** The routes that are sure to fit every request for a pattern, if they have its method and version. */
  private covering(listed: Pattern, url: string): Candidate[] {
    // A comparator of the user's may rank each path in its own way.
    if (this.settings.customComparator && !listed.literal) return [];
    const { candidates } = this.engine.candidatesFor(new ParsedRequest({ url }, this.settings));
    return candidates.filter(({ route, added, variant: { written } }) => {
      const isExact = !isInexact(written) || listed.literal;
      return (
        added === 'nothing' &&
        isExact &&
        asksOnlyPath(route) &&
        coversPattern(written.pattern, listed)
      );
    });
  }
}

/** Stands for the value of any variable. No pattern is likely to have it as plain text. */
const ANY_VALUE = '~';

/** Whether a route asks nothing of a request besides its path, method and version. */
export function asksOnlyPath({ mapping }: TableRoute): boolean {
  return RULES.every(
    ({ field }) => field === 'method' || field === 'version' || !textsOf(mapping, field).length,
  );
}

/** A key that is equal for two patterns that differ only in the names of their variables. */
function templateKey({ source, native, pattern }: RoutePattern): string {
  return native?.opaque
    ? source
    : JSON.stringify(pattern.segments.map((one) => [one.kind, one.key]));
}
