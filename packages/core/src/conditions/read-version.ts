import { checkOption } from '../errors/check';
import { listOf, quote } from '../errors/text';
import type { Version } from '../options/version-format';
import { versionInType } from '../options/version-source';
import type { Source, Versioning } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import type { VersionResolver } from '../types/options';
import { isSupported, resolveVersion } from './resolve-version';
import { Refusal, shortList, type RouteOnPath } from './rule';
import { acceptedVersionedType } from './versioned-type';

/**
 * The version that a request asks for, as the closest versioned route reads it. A path holds many
 * things that are no version, so one of those only rules the versioned routes out.
 */
export function readVersion(
  request: ParsedRequest,
  candidate: RouteOnPath,
): Version | Refusal | 'missing' | 'not-in-path' {
  const versioning = request.settings.versioning!;
  let version: Version | undefined;
  for (const source of versioning.sources) {
    const text = textFrom(source, request, candidate)?.trim();
    if (!text) continue;
    const found = resolveVersion(text, versioning);
    if (source.kind === 'segment' || source.kind === 'variable') {
      // `x` and `*` are ranges to semver, but in a path they are more likely something else.
      const isWord = versioning.format.readRange && !/\d/.test(text);
      if (found === 'invalid' || isWord) return 'not-in-path';
    }
    if (found === 'invalid') return invalidVersion(placeOf(source), versioning);
    if (found === 'empty-range') return unsupportedVersion(versioning);
    if (version && versioning.format.compare(version, found) !== 0) {
      const detail = `Ask for one version, not both ${quote(version.text)} and ${quote(found.text)}.`;
      return new Refusal(400, 'VERSION_INVALID', detail);
    }
    version ??= found;
  }
  if (!version) return defaultVersion(request, candidate, versioning);
  return isSupported(version, versioning) ? version : unsupportedVersion(versioning);
}

export function missingVersion({ sources }: Versioning): Refusal {
  return new Refusal(400, 'VERSION_MISSING', `Put a version in ${listOf(sources.map(placeOf))}.`);
}

function invalidVersion(place: string, { supported, format }: Versioning): Refusal {
  const example = supported?.at(-1)?.text ?? format.example;
  const detail = `Put a version${example ? ` such as ${example}` : ''} in ${place}.`;
  return new Refusal(400, 'VERSION_INVALID', detail);
}

function unsupportedVersion({ supported, starts }: Versioning): Refusal {
  const known = shortList((supported ?? starts.sorted).map(({ text }) => text));
  return new Refusal(400, 'VERSION_UNSUPPORTED', `Ask for a supported version: ${known}.`);
}

function defaultVersion(
  request: ParsedRequest,
  candidate: RouteOnPath,
  versioning: Versioning,
): Version | Refusal | 'missing' {
  const { default: fixed, defaultFor, format, sources, supported, starts } = versioning;
  if (typeof fixed === 'object') return fixed;
  const text = fixed ?? (defaultFor && ask(defaultFor, 'default', request, candidate)?.trim());
  if (!text) return 'missing';
  if (text === 'latest') return supported?.at(-1) ?? starts.highest ?? 'missing';

  // An account that is pinned to `1` stays there, though a client's `1` would move on to 1.1.
  const pinned = format.read(text);
  if (pinned && isSupported(pinned, versioning)) return pinned;
  // The function may pass on what a client sent, so a bad answer is no error of the server's.
  const found = resolveVersion(text, versioning);
  if (found === 'invalid') return invalidVersion(listOf(sources.map(placeOf)), versioning);
  return found !== 'empty-range' && isSupported(found, versioning)
    ? found
    : unsupportedVersion(versioning);
}

function textFrom(
  source: Source,
  request: ParsedRequest,
  candidate: RouteOnPath,
): string | undefined {
  switch (source.kind) {
    case 'header':
      return request.header(source.name);
    case 'query':
      return request.query[source.name];
    case 'variable': {
      const value: unknown = candidate.params(request)[source.name];
      return typeof value === 'string' ? value : undefined;
    }
    case 'segment': {
      const { values } = request.path;
      const stem = source.index === values.length - 1 ? candidate.stem(request) : undefined;
      return stem ?? values[source.index];
    }
    case 'mediaTypeParameter': {
      const named = request.accept.wanted.find(({ values }) => values.get(source.name));
      return (named ?? request.contentType)?.values.get(source.name);
    }
    case 'mediaType':
      return (
        acceptedVersionedType(source, request)?.text ??
        (request.contentType && versionInType(source, request.contentType))
      );
    case 'function':
      return ask(source.resolve, 'from', request, candidate);
  }
}

/** Calls a function of the user's. */
function ask(
  resolve: VersionResolver,
  option: 'from' | 'default',
  request: ParsedRequest,
  candidate: RouteOnPath,
): string | undefined {
  const value: unknown = resolve(candidate.view(request));
  if (!(value instanceof Promise))
    return value === undefined || value === null ? undefined : String(value);
  value.catch(() => undefined);
  const advice = 'Routing cannot wait for a promise. Write a function that is not async.';
  return checkOption.fail(`versioning.${option}`, resolve, advice);
}

function placeOf(source: Source): string {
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
