import { listOf, quote } from '../errors/text';
import type { Version } from '../options/version-format';
import type { Source, Versioning } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import { parameterOf, parseMediaType } from '../http/media-type';
import { Refusal, type RouteOnPath } from './rule';

/**
 * The version that a request asks for, as the closest versioned route reads it. A path holds many
 * things that are no version, so one of those only rules the versioned routes out.
 */
export function readVersion(
  request: ParsedRequest,
  candidate: RouteOnPath,
): Version | Refusal | 'missing' | 'not-in-path' {
  const versioning = request.settings.versioning!;
  const { sources, format, supported } = versioning;
  let version: Version | undefined;
  for (const source of sources) {
    const text = textFrom(source, request, candidate)?.trim();
    if (!text) continue;
    const found = format.read(text);
    if (!found && (source.kind === 'segment' || source.kind === 'variable')) return 'not-in-path';
    if (!found) {
      const example = supported?.at(-1)?.text ?? format.example;
      return new Refusal(
        400,
        'VERSION_INVALID',
        `Put a version${example ? ` such as ${example}` : ''} in ${placeOf(source)}.`,
      );
    }
    if (version && format.compare(version, found) !== 0) {
      return new Refusal(
        400,
        'VERSION_INVALID',
        `Ask for one version, not both ${quote(version.text)} and ${quote(found.text)}.`,
      );
    }
    version ??= found;
  }
  if (!version) {
    return (
      (versioning.default === 'latest' ? versioning.starts.highest : versioning.default) ??
      'missing'
    );
  }
  if (supported?.every((other) => format.compare(other, version) !== 0)) {
    return new Refusal(
      400,
      'VERSION_UNSUPPORTED',
      `Ask for a supported version: ${listOf(supported.map(({ text }) => text))}.`,
    );
  }
  return version;
}

export function missingVersion({ sources }: Versioning): Refusal {
  return new Refusal(400, 'VERSION_MISSING', `Put a version in ${listOf(sources.map(placeOf))}.`);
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
    case 'mediaTypeParameter':
      for (const type of [
        ...request.accept.wanted,
        parseMediaType(request.header('content-type') ?? ''),
      ]) {
        const value = type && parameterOf(type, source.name);
        if (value) return value;
      }
      return undefined;
    case 'function': {
      const value: unknown = source.resolve(candidate.view(request));
      return value === undefined || value === null ? undefined : String(value);
    }
  }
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
    case 'function':
      return 'the request';
  }
}
