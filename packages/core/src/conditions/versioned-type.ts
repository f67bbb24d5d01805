/*
 * With a `mediaType` source, a type such as `application/vnd.acme.v2+json` says two things: the
 * version, and that the body is JSON. The version rule reads the first, and `produces` and
 * `consumes` the second.
 */
import type { MediaType } from '../http/media-type';
import { isGone } from '../options/deprecation';
import { versionInType, type MediaTypeSource } from '../options/version-source';
import { versionNotice, type Versioning } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import { isSupported, resolveVersion } from './resolve-version';

export interface VersionedType {
  readonly type: MediaType;
  /** What stands in the place of the version. */
  readonly text: string;
  /** Whether `text` is a supported version. */
  readonly usable: boolean;
}

/**
 * How many versioned types in Accept are read. Clients list few, and reading a range takes time.
 */
const MAX_TRIED = 8;

/** The results for each request are kept, since ranking asks again for every pair of routes. */
const answers = new WeakMap<ParsedRequest, Map<MediaTypeSource, VersionedType | undefined>>();

/**
 * The entry of Accept that fits the source. Of several, this is the client's first choice among the
 * versions that are still served, or else its first choice.
 */
export function acceptedVersionedType(
  source: MediaTypeSource,
  request: ParsedRequest,
): VersionedType | undefined {
  let known = answers.get(request);
  if (!known) answers.set(request, (known = new Map()));
  if (!known.has(source))
    known.set(source, choose(source, request.accept.wanted, request.settings.versioning!));
  return known.get(source);
}

/** The plain type that a versioned one also counts as. */
export function baseOf(type: MediaType, { settings }: ParsedRequest): MediaType | undefined {
  const source = settings.versioning?.mediaTypes.find((one) => versionInType(one, type));
  return source?.base && { ...source.base, parameters: type.parameters, values: type.values };
}

function choose(
  source: MediaTypeSource,
  wanted: readonly MediaType[],
  versioning: Versioning,
): VersionedType | undefined {
  let first: VersionedType | undefined;
  let tried = 0;
  for (const type of wanted) {
    const text = versionInType(source, type);
    if (text === undefined) continue;
    const version = resolveVersion(text, versioning);
    const usable = typeof version === 'object' && isSupported(version, versioning);
    if (usable && !isGone(versionNotice(version, versioning))) return { type, text, usable };
    first ??= { type, text, usable };
    if (++tried === MAX_TRIED) break;
  }
  return first;
}
