import { checkField } from '../errors/check';
import { listOf } from '../errors/text';
import { headerOf, type ParsedRequest } from '../request/parsed-request';
import type { RequestHeaders } from '../types/request';
import { includes, parseMediaType, type MediaType } from '../http/media-type';
import { innerReplaces, Refusal, type Rule } from './rule';

export interface Consumed {
  readonly range: MediaType;
  readonly negated: boolean;
}

const OCTET_STREAM = parseMediaType('application/octet-stream')!;

export const consumesRule: Rule<readonly Consumed[], string> = {
  field: 'consumes',
  waivedForPreflight: true,
  check(item) {
    const entry = typeof item === 'string' ? parseEntry(item.trim()) : undefined;
    if (entry) return (entry.negated ? '!' : '') + entry.range.essence;
    const advice = "Write a media type such as 'application/json', 'text/*' or '!text/plain'.";
    return checkField.fail('consumes', item, advice);
  },
  combine: innerReplaces,
  compile: (items) => items.map((item) => parseEntry(item)!),
  match: (entries, request) =>
    hasNoContent(request.headers) || fewestWildcards(entries, request) < Infinity,
  compare(a, b, request) {
    if (!a || !b) return a ? -1 : 1;
    return hasNoContent(request.headers)
      ? 0
      : fewestWildcards(a, request) - fewestWildcards(b, request);
  },
  refuse(values) {
    const entries = values.flat();
    const essences = (negated: boolean): string[] =>
      [...new Set(entries.filter((e) => e.negated === negated).map((e) => e.range.essence))].sort();
    const taken = essences(false);
    const choices = [...taken, ...essences(true).map((essence) => `anything but ${essence}`)];
    const headers: Record<string, string> = taken.length > 0 ? { accept: taken.join(', ') } : {};
    return new Refusal(
      415,
      'UNSUPPORTED_MEDIA_TYPE',
      `Send a Content-Type of ${listOf(choices)}.`,
      headers,
    );
  },
  vary: () => ['content-type'],
};

function parseEntry(text: string): Consumed | undefined {
  const negated = text.startsWith('!');
  const range = parseMediaType(negated ? text.slice(1) : text);
  return range && { range, negated };
}

/** Whether a request has neither a body nor a Content-Type. Every `consumes` lets it pass. */
export function hasNoContent(headers: RequestHeaders): boolean {
  return (
    !headerOf(headers, 'content-type')?.trim() &&
    headerOf(headers, 'transfer-encoding') === undefined &&
    Number(headerOf(headers, 'content-length') ?? 0) === 0
  );
}

/** Of the entries that fit, or `Infinity` if none does. */
function fewestWildcards(entries: readonly Consumed[], request: ParsedRequest): number {
  const header = request.header('content-type')?.trim();
  const type = header ? parseMediaType(header) : OCTET_STREAM;
  const fitting = entries.filter(({ range, negated }) => type && includes(range, type) !== negated);
  return Math.min(...fitting.map(({ range }) => range.wildcards));
}
