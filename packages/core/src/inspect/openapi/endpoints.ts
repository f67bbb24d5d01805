import { Refusal } from '../../conditions/rule';
import { coversVersion, versionRule } from '../../conditions/version';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import type { Variant, RoutePattern } from '../../path/variant';
import { Pattern } from '../../pattern/pattern';
import { fitsSegment, foldCase, literal } from '../../pattern/segment';
import { ParsedRequest } from '../../request/parsed-request';
import { Candidate } from '../../select/candidate';
import type { Engine } from '../../engine/engine';
import type { TableRoute } from '../../mapping/route';
import { openApiPath } from '../openapi-path';
import { methodsOf, sampleConditions } from '../sample/conditions';
import { namesVersion, pathSpellingsOf } from '../sample/versions';
import { rivalOf, supposingVersion } from '../suppose';
import type { Fields } from './merge';

/** One pattern of a route, for one method. */
export interface Endpoint {
  readonly route: TableRoute;
  readonly written: RoutePattern;
  /** With the version in place of a wildcard that stands for it. */
  readonly pattern: Pattern;
  readonly method: string;
  /** It or a route of its shape has a version, so a client must ask for the right one. */
  readonly readsVersion: boolean;
  /** The Operation object that the framework has for the route. */
  readonly fromFramework: Fields | undefined;
}

/** What one version serves: nothing that starts later, has ended, or has been replaced. */
export function endpointsOf(engine: Engine<unknown>, version: Version | undefined): Endpoint[] {
  const settings = supposingVersion(engine.settings, version, []);
  const byShape = new Map<string, Candidate[]>();
  for (const route of engine.routes) {
    for (const written of route.patterns) {
      const { pattern } = written;
      const key = JSON.stringify(pattern.segments.map(({ kind, key }) => [kind, key]));
      const shape = written.native?.opaque ? written.source : key;
      const variant: Variant = { written, pattern, added: 'nothing', listed: undefined };
      if (!byShape.has(shape)) byShape.set(shape, []);
      byShape.get(shape)!.push(new Candidate(route, [variant]));
    }
  }

  return [...byShape.values()].flatMap((candidates) => {
    const readsVersion = candidates.some(({ route }) => route.mapping.version !== undefined);
    return candidates.flatMap((own) => {
      const { route, variant } = own;
      const pattern = patternAt(version, own, engine.settings);
      if (!pattern || onlyAddsSlash(variant.written, route)) return [];
      const fromFramework = engine.framework.openApi?.operationOf(route);
      if (fromFramework === 'hidden') return [];
      // HEAD and OPTIONS are answered for every route, and listed only where a route names them.
      const methods = methodsOf(route).filter(
        (method) => route.mapping.method.length > 0 || !['HEAD', 'OPTIONS'].includes(method),
      );
      return methods
        .filter((method) => !isReplaced(own, candidates, method, settings))
        .map((method) => ({
          route,
          written: variant.written,
          pattern,
          method,
          readsVersion,
          fromFramework,
        }));
    });
  });
}

/** Fastify serves `/` under the prefix `/books` as both `/books` and `/books/`. One is enough. */
function onlyAddsSlash({ pattern, native }: RoutePattern, { patterns }: TableRoute): boolean {
  return !!native && patterns.some((other) => `${other.pattern.source}/` === pattern.source);
}

/** The pattern as a client of the version would write it, if the route serves that version. */
function patternAt(
  version: Version | undefined,
  { route, variant: { pattern } }: Candidate,
  { versioning }: Settings,
): Pattern | undefined {
  const range = route.conditions.of(versionRule);
  if (!range || !version || !versioning) return pattern;
  const { format, sources } = versioning;
  if (!coversVersion(range, version, format)) return undefined;

  const { source, segments, grammar } = pattern;
  const at = sources.find((from) => from.kind === 'segment')?.index ?? -1;
  const segment = segments[at];
  if (!segment || segment.kind === 'double-star') return pattern;
  if (segment.kind === 'literal') {
    return namesVersion(segment.text, version, versioning) ? pattern : undefined;
  }
  if (openApiPath(new Pattern('', [segment], grammar)) !== undefined) return pattern;
  const text = pathSpellingsOf(version, versioning).find((spelt) =>
    fitsSegment(segment, spelt, grammar.caseSensitive ? spelt : foldCase(spelt)),
  );
  return text ? new Pattern(source, segments.with(at, literal(text, grammar)), grammar) : pattern;
}

/** Whether routes of its own shape take, or refuse, all the requests that were made up for it. */
function isReplaced(
  own: Candidate,
  sameShape: readonly Candidate[],
  method: string,
  settings: Settings,
): boolean {
  if (sameShape.length === 1) return false;
  const samples = sampleConditions([own.route], settings);
  const { mapping } = own.route;
  const yields = ({ query, headers }: (typeof samples)[number]): boolean => {
    const url = `/?${new URLSearchParams([...query])}`;
    let hasFailed = false;
    const request = new ParsedRequest({ method, url, headers }, settings);
    const rival = rivalOf(own, sameShape, request, (rejected) => (hasFailed ||= rejected === own));
    if (!rival || hasFailed) return false;
    if (rival instanceof Refusal) return true;
    // Routes of one version that get in each other's way are for `conflicts` to report.
    const theirs = rival.route.mapping;
    return (
      theirs.version !== mapping.version ||
      (mapping.method.length === 0 && theirs.method.length > 0)
    );
  };
  return samples.length > 0 && samples.every(yields);
}
