import { append } from 'vary';
import { versionRule } from '../conditions/version';
import { normalizeMediaType, parseMediaType } from '../http/media-type';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { NO_HEADERS } from '../select/candidate-set';
import type { ResponseHeaders } from '../types/result';

/** Node's `ServerResponse` is one. */
export interface HeaderStore {
  getHeader(name: string): number | string | readonly string[] | undefined;
  setHeader(name: string, value: string): unknown;
}

/** Sets the headers of a match or a miss. `Vary` and `Link` add to what is there. */
export function addHeaders(response: HeaderStore, headers: ResponseHeaders): void {
  if (headers === NO_HEADERS) return;
  for (const [name, value] of Object.entries(headers)) {
    const present = [response.getHeader(name) ?? []].flat().join(', ');
    if (name === 'vary') response.setHeader(name, append(present, value));
    else if (name !== 'link' || present === '') response.setHeader(name, value);
    else if (!present.includes(value)) response.setHeader(name, `${present}, ${value}`);
  }
}

/** Whether a match of the route may have a `mediaType`. */
export function negotiatesType({ mapping, conditions }: TableRoute, settings: Settings): boolean {
  if (mapping.produces.length > 0) return true;
  return conditions.of(versionRule) !== undefined && settings.versioning!.mediaTypes.length > 0;
}

/** The Content-Type for a string, buffer or stream body whose handler set none, if there is one. */
export function defaultContentType(
  mediaType: string | undefined,
  status: number,
): string | undefined {
  const isConcrete = mediaType !== undefined && !/^[^;]*\*/.test(mediaType);
  return isConcrete && status >= 200 && status < 300 && status !== 204 ? mediaType : undefined;
}

/** The Content-Type for a JSON body whose handler set none, if a JSON type was negotiated. */
export function jsonContentType(mediaType: string | undefined, status: number): string | undefined {
  const type = defaultContentType(mediaType, status);
  if (type === undefined) return undefined;
  // Plain JSON is the framework's own default, and it knows which charset it sends.
  if (type === 'application/json') return undefined;
  const parsed = parseMediaType(type)!;
  const isNamedJson = normalizeMediaType(parsed).startsWith('application/json;');
  return isNamedJson || parsed.subtype.endsWith('+json') ? type : undefined;
}
