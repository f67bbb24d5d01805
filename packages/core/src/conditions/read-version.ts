import { checkOption } from '../errors/check';
import { listOf, quote } from '../errors/text';
import { deprecationHeaders, isGone } from '../options/deprecation';
import type { Version } from '../options/version-format';
import { versionInType, type Source } from '../options/version-source';
import { versionNotice, type Versioning } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import type { VersionResolver } from '../types/options';
import type { RequestView } from '../types/request';
import {
  agreeOn,
  isSupported,
  readRequestedVersion,
  type RequestedVersion,
} from './resolve-version';
import { Refusal, shortList, type RouteOnPath } from './rule';
import { acceptedVersionedType } from './versioned-type';

/** The refusal of a version that could be read. The miss names that version. */
export class VersionRefusal extends Refusal {
  constructor(
    readonly version: Version,
    ...refusal: ConstructorParameters<typeof Refusal>
  ) {
    super(...refusal);
  }
}

/**
 * What reading a request's version can give. `'not-in-path'` means that the path has something else
 * in the version's place, such as `/health` for `/{version}`. That rules out the versioned routes,
 * and gives no 400.
 */
export type VersionReading = Version | Refusal | 'missing' | 'not-in-path';

/** How many different version texts a request may send. Reading a range takes time. */
const MAX_REQUESTED = 8;

/** The version that a request asks for, as a versioned route reads it. */
export function readVersion(request: ParsedRequest, candidate: RouteOnPath): VersionReading {
  const versioning = request.settings.versioning!;
  const allRequested: RequestedVersion[] = [];
  const seen: string[] = [];
  for (const source of versioning.sources) {
    const isInPath = source.kind === 'segment' || source.kind === 'variable';
    for (const written of textsFrom(source, request, candidate)) {
      const text = written?.trim();
      if (!text || (!isInPath && seen.includes(text))) continue;
      const requested = readRequestedVersion(text, versioning);
      // `x` and `*` are ranges to semver, but in a path they are more likely something else.
      if (isInPath && (!requested || (requested.inRange && !/\d/.test(text)))) return 'not-in-path';
      if (!requested || seen.push(text) > MAX_REQUESTED)
        return invalidVersion(describeSource(source), versioning);
      allRequested.push(requested);
    }
  }
  return allRequested.length > 0
    ? supportedVersion(allRequested, versioning)
    : defaultVersion(request, candidate, versioning);
}

function supportedVersion(
  allRequested: readonly RequestedVersion[],
  versioning: Versioning,
): Version | Refusal {
  const version = agreeOn(allRequested, versioning);
  if (version && isSupported(version, versioning)) return version;
  if (!version && allRequested.every((requested) => agreeOn([requested], versioning))) {
    const texts = allRequested.map(({ text }) => quote(text));
    const all = `${texts.length === 2 ? 'both' : 'all of'} ${listOf(texts, 'and')}`;
    return new Refusal(400, 'VERSION_INVALID', `Ask for one version, not ${all}.`);
  }
  const left = versionsLeft(versioning);
  const detail = `Ask for a supported version${left && `: ${left}`}.`;
  if (!version) return new Refusal(400, 'VERSION_UNSUPPORTED', detail);
  const headers = deprecationHeaders(versionNotice(version, versioning));
  return new VersionRefusal(version, 400, 'VERSION_UNSUPPORTED', detail, headers);
}

/**
 * The known versions that are not past an enforced sunset, as text for a message. It may be `''`.
 */
export function versionsLeft(versioning: Versioning): string {
  const known = versioning.supported ?? versioning.starts.sorted;
  const left = known.filter((version) => !isGone(versionNotice(version, versioning)));
  return shortList(left.map(({ text }) => text));
}

export function missingVersion({ sources }: Versioning): Refusal {
  return new Refusal(
    400,
    'VERSION_MISSING',
    `Put a version in ${listOf(sources.map(describeSource))}.`,
  );
}

function invalidVersion(place: string, { supported, format }: Versioning): Refusal {
  const example = supported?.at(-1)?.text ?? format.example;
  const detail = `Put a version${example ? ` such as ${example}` : ''} in ${place}.`;
  return new Refusal(400, 'VERSION_INVALID', detail);
}

function defaultVersion(
  request: ParsedRequest,
  candidate: RouteOnPath,
  versioning: Versioning,
): Version | Refusal | 'missing' {
  const { default: fixed, defaultFor, format, sources, supported, starts } = versioning;
  if (typeof fixed === 'object') return fixed;
  const text = fixed ?? (defaultFor && candidate.ask(callDefault, defaultFor, request)?.trim());
  if (!text) return 'missing';
  if (text === 'latest') return supported?.at(-1) ?? starts.highest ?? 'missing';

  // The function may pass on what a client sent, so a bad answer is no error of the server's.
  const requested = readRequestedVersion(text, versioning);
  if (!requested) return invalidVersion(listOf(sources.map(describeSource)), versioning);
  // Under semver, the function's `1` means exactly 1.0.0 if that is supported, so a pinned account
  // never moves. A client's own `1` is a range, and would move on to 1.1.
  const pinned = requested.inRange && format.read(text);
  return pinned && isSupported(pinned, versioning)
    ? pinned
    : supportedVersion([requested], versioning);
}

/** A header or a query key may be repeated. Every other source has one text at most. */
function textsFrom(
  source: Source,
  request: ParsedRequest,
  candidate: RouteOnPath,
): readonly (string | undefined)[] {
  switch (source.kind) {
    case 'header': {
      // Repeats are joined with commas, but the user's own format may have a comma in a version.
      const text = request.header(source.name)?.trim();
      const isList =
        text?.includes(',') && !readRequestedVersion(text, request.settings.versioning!);
      return isList ? text!.split(',') : [text];
    }
    case 'query':
      return request.queryValues(source.name);
    case 'variable': {
      const value: unknown = candidate.params(request)[source.name];
      return typeof value === 'string' ? [value] : [];
    }
    case 'segment': {
      const { values } = request.path;
      const stem = source.index === values.length - 1 ? candidate.stem(request) : undefined;
      return [stem ?? values[source.index]];
    }
    case 'mediaTypeParameter': {
      const named = request.accept.wanted.find(({ values }) => values.get(source.name));
      return [(named ?? request.contentType)?.values.get(source.name)];
    }
    case 'mediaType':
      return [
        acceptedVersionedType(source, request)?.text ??
          (request.contentType && versionInType(source, request.contentType)),
      ];
    case 'function':
      return [candidate.ask(callSource, source.resolve, request)];
  }
}

function callSource(resolve: VersionResolver, request: RequestView): string | undefined {
  return callResolver(resolve, 'from', request);
}

function callDefault(resolve: VersionResolver, request: RequestView): string | undefined {
  return callResolver(resolve, 'default', request);
}

/** Calls a resolver of the user's, and gives its result as text. A promise is an error. */
function callResolver(
  resolve: VersionResolver,
  option: 'from' | 'default',
  request: RequestView,
): string | undefined {
  const value: unknown = resolve(request);
  if (!(value instanceof Promise))
    return value === undefined || value === null ? undefined : String(value);
  value.catch(() => undefined);
  const advice = 'Routing cannot wait for a promise. Write a function that is not async.';
  return checkOption.fail(`versioning.${option}`, resolve, advice);
}

function describeSource(source: Source): string {
  switch (source.kind) {
    case 'header':
      return `the ${source.written} header`;
    case 'query':
      return `the query parameter ${quote(source.name)}`;
    case 'variable':
      return `the path variable ${quote(source.name)}`;
    case 'segment':
      return `segment ${source.index} of the path`;
    case 'mediaTypeParameter':
      return `the ${quote(source.name)} parameter of Accept or Content-Type`;
    case 'mediaType':
      return `the Accept header, as ${source.prefix}{version}${source.suffix}`;
    case 'function':
      return 'the request';
  }
}
