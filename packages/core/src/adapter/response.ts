import { append } from 'vary';
import { versionRule } from '../conditions/version';
import { normalizeMediaType, parseMediaType } from '../http/media-type';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { NO_HEADERS } from '../select/candidate-set';
import type { ResponseHeaders } from '../types/result';

/** The part of Node's `ServerResponse` that is needed here. */
export interface HeaderStore {
  getHeader(name: string): number | string | readonly string[] | undefined;
  setHeader(name: string, value: string): unknown;
}

/** Sets the headers of a match or a miss. `Vary` and `Link` add to what is there. */
export function addHeaders(response: HeaderStore, headers: ResponseHeaders): void {
  if (headers === NO_HEADERS) return;
  for (const [name, value] of Object.entries(headers)) {
    response.setHeader(name, merge(name, response.getHeader(name), value));
  }
}

/** The value of a header once ours has been added to the one that is there. */
function merge(name: string, there: unknown, ours: string): string {
  if (there === undefined) return ours;
  const present = [there].flat().join(', ');
  if (name === 'vary') return append(present, ours);
  if (name !== 'link' || present === '') return ours;
  return present.includes(ours) ? present : `${present}, ${ours}`;
}

/**
 * Sets headers as `addHeaders` does, and adds `Vary` and `Link` again as the headers are written.
 * By then the app may have replaced ours, with `setHeader` or in the arguments of `writeHead`. If
 * we have either header, this gives a function that stops it from being added again.
 */
export function keepHeaders(
  response: HeaderStore & { writeHead(...args: never[]): unknown },
  headers: ResponseHeaders,
): (() => void) | undefined {
  if (headers === NO_HEADERS) return undefined;
  addHeaders(response, headers);
  const { vary, link } = headers;
  if (vary === undefined && link === undefined) return undefined;

  let lists: ResponseHeaders = { ...(vary && { vary }), ...(link && { link }) };
  const { writeHead } = response;
  const mergeAndWrite = (...args: unknown[]): unknown => {
    const given = args.at(-1);
    if (typeof given === 'object' && given !== null)
      args[args.length - 1] = withListsAdded(given, lists);
    addHeaders(response, lists);
    return Reflect.apply(writeHead, response, args);
  };
  response.writeHead = mergeAndWrite;
  // Other code may have wrapped `writeHead` since, so ours is switched off and not removed.
  return () => void (lists = NO_HEADERS);
}

/** A copy of the headers for `writeHead`, with our lists added to those of the same name. */
function withListsAdded(given: object, lists: ResponseHeaders): object {
  const pairs = pairsOf(given).map(([written, value]) => {
    const name = written.toLowerCase();
    return [written, Object.hasOwn(lists, name) ? merge(name, value, lists[name]!) : value];
  });
  return Array.isArray(given) ? pairs.flat() : Object.fromEntries(pairs);
}

/** Node takes an object, a list of pairs, or a flat list of names and values. */
function pairsOf(headers: object): [name: string, value: unknown][] {
  if (!Array.isArray(headers)) return Object.entries(headers);
  if (Array.isArray(headers[0])) return headers;
  return headers.flatMap((name, i) => (i % 2 === 0 ? [[String(name), headers[i + 1]]] : []));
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
