import { checkField } from '../errors/check';
import { fits, normalizeMediaType, parseMediaType, sharedParameters } from '../http/media-type';
import type { MediaType } from '../http/media-type';
import type { ParsedRequest } from '../request/parsed-request';
import type { ResponseHeaders } from '../types/result';
import { innerReplaces, MAX_LISTED, Refusal, shortList, type Rule } from './rule';
import { baseOf } from './versioned-type';

export interface Consumed {
  readonly range: MediaType;
  readonly negated: boolean;
}

/** How well an entry fits a Content-Type. */
interface Closeness {
  /**
   * The entry's `wildcards`, plus 0.5 if it fits a versioned type only as that type's base. For
   * `application/vnd.acme.v2+json`, the entry `application/json` gets 0.5.
   */
  readonly distance: number;
  readonly sharedParameters: number;
}

const OCTET_STREAM = parseMediaType('application/octet-stream')!;

export const consumesRule: Rule<readonly Consumed[], string> = {
  field: 'consumes',
  waivedForPreflight: true,
  check(item) {
    const entry = typeof item === 'string' ? parseEntry(item.trim()) : undefined;
    if (entry) return (entry.negated ? '!' : '') + normalizeMediaType(entry.range);
    const advice = "Write a media type such as 'application/json', 'text/*' or '!text/plain'.";
    return checkField.fail('consumes', item, advice);
  },
  combine: innerReplaces,
  compile: (items) => items.map((item) => parseEntry(item)!),
  match: (entries, request) => request.hasNoContent || closestEntry(entries, request) !== undefined,
  compare(a, b, request) {
    if (!a || !b) return a ? -1 : 1;
    if (request.hasNoContent) return 0;
    return compareCloseness(closestEntry(a, request)!, closestEntry(b, request)!);
  },
  refuse(values, { method }) {
    const entries = values.flat();
    const refused = typesOf(entries, true).map((text) => `anything but ${text}`);
    const choices = [...typesOf(entries, false), ...refused];
    const headers = {
      ...headerOfTypes('accept', entries),
      ...(method === 'PATCH' && headerOfTypes('accept-patch', entries)),
    };
    const detail = `Send a Content-Type of ${shortList(choices)}.`;
    return new Refusal(415, 'UNSUPPORTED_MEDIA_TYPE', detail, headers);
  },
  inputs(entries) {
    const names = entries.flatMap(({ range }) => [...range.values.keys()]);
    return [{ kind: 'content', parameters: [...new Set(names)].sort() }];
  },
  vary: () => ['content-type'],
};

/** A header that lists the types which these entries take. There is none if they list no type. */
export function headerOfTypes(
  name: 'accept' | 'accept-patch',
  entries: readonly Consumed[],
): ResponseHeaders {
  const taken = typesOf(entries, false);
  return taken.length > 0 ? { [name]: taken.slice(0, MAX_LISTED).join(', ') } : {};
}

function typesOf(entries: readonly Consumed[], negated: boolean): string[] {
  const chosen = entries.filter((entry) => entry.negated === negated);
  return [...new Set(chosen.map(textForHeader))].sort();
}

function parseEntry(text: string): Consumed | undefined {
  const negated = text.startsWith('!');
  const range = parseMediaType(negated ? text.slice(1) : text);
  return range && { range, negated };
}

/** An entry as a response header lists it. Parameters that are not printable ASCII are left out. */
function textForHeader({ range: { essence, parameters } }: Consumed): string {
  return /^[ -~]*$/.test(parameters) ? essence + parameters : essence;
}

/** How well the best entry fits the request's Content-Type, or `undefined` if none fits. */
function closestEntry(entries: readonly Consumed[], request: ParsedRequest): Closeness | undefined {
  const type = request.header('content-type')?.trim() ? request.contentType : OCTET_STREAM;
  if (!type) return undefined;
  const base = baseOf(type, request);
  let closest: Closeness | undefined;
  for (const { range, negated } of entries) {
    const fitsItself = fits(range, type);
    const fitsBase = !fitsItself && base !== undefined && fits(range, base);
    if ((fitsItself || fitsBase) === negated) continue;
    const closeness = {
      distance: range.wildcards + (fitsBase ? 0.5 : 0),
      sharedParameters: negated ? 0 : sharedParameters(range, type),
    };
    if (!closest || compareCloseness(closeness, closest) < 0) closest = closeness;
  }
  return closest;
}

function compareCloseness(a: Closeness, b: Closeness): number {
  return a.distance - b.distance || b.sharedParameters - a.sharedParameters;
}
