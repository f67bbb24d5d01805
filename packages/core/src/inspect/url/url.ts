/**
 * Builds the URL of a named route: it picks the pattern that has the given variables, *fills* it
 * with their escaped values, and adds the query.
 *
 * Invariant: the URL is matched before it is returned. It leads to that route with those values, for
 * a client that sends the headers that the route asks for. Otherwise an error says why it would not.
 */

import { hostRule } from '../../conditions/host';
import { Refusal } from '../../conditions/rule';
import { BestmatchError } from '../../errors/error';
import { listOf, nearest, quote } from '../../errors/text';
import type { Settings } from '../../options/settings';
import type { RoutePattern } from '../../path/variant';
import { namesIn } from '../../pattern/parse';
import { ParsedRequest } from '../../request/parsed-request';
import type { Candidate } from '../../select/candidate';
import type { Engine } from '../../engine/engine';
import type { TableRoute } from '../../mapping/route';
import { describeRoute } from '../describe';
import { shortfall } from '../explain/reasons';
import { methodsOf, plainConditions } from '../../analysis/examples/conditions';
import { versionsOf } from '../../analysis/examples/versions';
import { rivalOf, supposingVersion } from '../suppose';
import { failOnUnknownName, failureFor, type Fail } from './failure';
import { fill, isNativeVariable, variablesOf, whyUnfillable } from './fill';
import {
  givenTexts,
  versionNamedBy,
  versionOfOrigin,
  withVersion,
  type LinkOrigin,
} from './link-version';
import { readQuery, readValues, type LinkParts, type LinkValues } from './values';

/**
 * Builds the URL of a named route. The link is for the version that `params` or `query` names, else
 * for that of the request in `from`, else for the default version, else for the newest.
 */
export function buildUrl<Handler>(
  engine: Engine<Handler>,
  name: string,
  params: unknown = {},
  query: unknown = {},
  from?: LinkOrigin,
): string {
  const fail: Fail = failureFor(name);
  const { named, settings } = engine;
  const namesakes = named.get(name);
  if (!namesakes) failOnUnknownName(name, named.keys());
  const parts = { values: readValues(params, 'variables', fail), query: readQuery(query, fail) };
  const { versioning } = settings;
  if (!versioning) return linkTo(namesakes[0]!, parts, engine, fail);

  const given = givenTexts(namesakes, parts, versioning);
  const origin = from && given.length === 0 ? versionOfOrigin(from, versioning) : undefined;
  const fallback = typeof versioning.default === 'object' ? versioning.default : undefined;
  const version = versionNamedBy(given, versioning) ?? origin?.version ?? fallback;
  const reached = named.reachedBy(name, version);
  const route = reached ?? named.reachedBy(name, undefined)!;
  if (origin && !reached) {
    const hint = `The request's version, ${quote(origin.version.text)}, does not reach the route.`;
    return linkTo(route, parts, engine, (why) => fail(`${why} ${hint}`));
  }
  const versioned = origin && withVersion(parts, route, origin, versioning);
  if (!versioned) return linkTo(route, parts, engine, fail);

  // A request whose URL names no version gets a link that names none, if there is such a link.
  const tries = origin.texts.length > 0 ? [versioned, parts] : [parts];
  for (const attempt of tries) {
    try {
      return linkTo(route, attempt, engine, fail);
    } catch (error) {
      if (!(error instanceof BestmatchError)) throw error;
    }
  }
  return linkTo(route, versioned, engine, fail);
}

/** Fills a pattern of the route, then matches the URL to see that it leads back. */
function linkTo<Handler>(
  route: TableRoute<Handler>,
  parts: LinkParts,
  engine: Engine<Handler>,
  fail: Fail,
): string {
  // The variables of the host come with a match's `params`, but have no place in the path.
  const values = new Map(parts.values);
  const hosts = route.conditions.of(hostRule) ?? [];
  for (const own of hosts.flatMap(({ segments }) => segments.flatMap(namesIn))) values.delete(own);

  const search = parts.query.toString();
  const url = fill(choosePattern(route, values, fail), values, fail) + (search && `?${search}`);
  const { settings } = engine;
  if (url.length > settings.maxUrlLength) {
    fail(`It would have ${url.length} characters, and maxUrlLength is ${settings.maxUrlLength}.`);
  }
  const request = new ParsedRequest({ url }, settings);
  const { candidates } = engine.candidatesFor(request);
  const own = candidates.find((candidate) => candidate.route === route);
  if (!own) fail(`The route does not match ${quote(url)}.`);
  checkValues(own, values, request, fail);
  // Whoever follows a link to a route that takes any method sends GET.
  for (const method of route.mapping.method.length > 0 ? methodsOf(route) : ['GET']) {
    const obstacle = obstacleTo(own, candidates, { method, url }, settings);
    if (obstacle) fail(obstacle);
  }
  return url;
}

/** The first pattern that has a variable for each value, and a value for each variable. */
function choosePattern({ patterns }: TableRoute, values: LinkValues, fail: Fail): RoutePattern {
  const fillable = patterns.filter((written) => whyUnfillable(written) === undefined);
  if (fillable.length === 0) fail(whyUnfillable(patterns[0]!)!);
  const misfits = fillable.map((written) => {
    const names = variablesOf(written);
    const missing = names.filter((name) => !values.has(name));
    const unused = [...values.keys()].filter((name) => !names.includes(name));
    return { written, missing, unused, count: missing.length + unused.length };
  });
  const { written, missing, unused } = misfits.sort((a, b) => a.count - b.count)[0]!;
  const [stray] = unused;
  if (stray !== undefined) {
    const meant = nearest(stray, missing);
    const advice = meant
      ? `Did you mean ${quote(meant)}?`
      : 'Leave it out, or put it in the query.';
    fail(`${quote(written.source)} has no variable ${quote(stray)}. ${advice}`);
  }
  if (missing.length > 0) {
    fail(`${quote(written.source)} needs a value for ${listOf(missing.map(quote), 'and')}.`);
  }
  return written;
}

function checkValues(own: Candidate, values: LinkValues, request: ParsedRequest, fail: Fail): void {
  const { written, added } = own.variant;
  const back = new Map<string, unknown>(Object.entries(own.fit(request).params()));
  // Turns a list of segments into the text that a match would give for it: `/a/b` for `{*rest}`.
  const textOf = (name: string, value: unknown): unknown => {
    if (!Array.isArray(value)) return value;
    if (isNativeVariable(name, written)) return value.join('/');
    return value.map((text: string) => `/${text.replace(/[/\\]/g, encodeURIComponent)}`).join('');
  };
  for (const name of new Set([...values.keys(), ...back.keys()])) {
    const [given, read] = [textOf(name, values.get(name)), textOf(name, back.get(name))];
    if (given === read) continue;
    const cause = added === 'extension' ? ', since suffix matching cuts off the extension' : '';
    fail(
      `Matching ${quote(request.url)} against ${quote(written.source)} would give ` +
        `${quote(name)} the value ${quote(read)}, not ${quote(given)}${cause}.`,
    );
  }
}

/** Why the URL would not reach the route, even with the headers that the route asks for. */
function obstacleTo(
  own: Candidate,
  candidates: readonly Candidate[],
  { method, url }: { method: string; url: string },
  settings: Settings,
): string | undefined {
  const sources = settings.versioning?.sources ?? [];
  const inUrl = sources.filter(({ kind }) => ['query', 'variable', 'segment'].includes(kind));
  const mayComeFromClient = inUrl.length < sources.length || !!settings.versioning?.defaultFor;
  const versions = mayComeFromClient ? [...versionsOf(own.route, settings)] : [];
  let obstacle: string | undefined;
  for (const version of versions.length > 0 ? versions : [undefined]) {
    const supposed = supposingVersion(settings, version, inUrl);
    for (const { headers } of plainConditions(own.route, settings)) {
      const request = new ParsedRequest({ method, url, headers }, supposed);
      let lack: string | undefined;
      const rival = rivalOf(own, candidates, request, (rejected, rule) => {
        if (rejected === own) lack = shortfall(rule.field, own, request);
      });
      if (!rival) return undefined;
      const target = `${method} ${quote(url)}`;
      if (lack) obstacle ??= `${target} would not reach the route, which ${lack}.`;
      else if (rival instanceof Refusal)
        obstacle ??= `${target} would get ${rival.status}. ${rival.detail}`;
      else obstacle ??= `${target} would go to ${describeRoute(rival.route)}.`;
    }
  }
  return obstacle;
}
