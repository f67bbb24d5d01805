/* Puts a version in each place outside the path where a table reads one. */
import { versionRule } from '../../conditions/version';
import type { Source } from '../../options/version-source';
import { withField, type Draft, type RouteInTable } from './draft';
import { versionedType, type VersionInAccept } from './media-types';

/** The texts to send, given the routes that read a version. `undefined` sends none. */
export type VersionTexts = (versioned: readonly RouteInTable[]) => readonly (string | undefined)[];

export function* varyVersion(
  draft: Draft,
  textsFor: VersionTexts,
  doubts: Set<string>,
): Generator<Draft> {
  const versioned = draft.left.filter(({ route }) => route.conditions.of(versionRule));
  const versionings = [...new Set(versioned.map(({ settings }) => settings.versioning!))];
  const lists = versionings.map(({ sources }) =>
    sources.filter(({ kind }) => !['segment', 'variable', 'function'].includes(kind)),
  );
  const sources = [...new Map(lists.flat().map((one) => [keyOf(one), one])).values()];
  if (sources.length === 0) return yield draft;
  const texts = textsFor(versioned);
  for (const text of texts) {
    if (text === undefined) yield draft;
    else for (const source of sources) yield* withVersion(draft, source, text);
  }
  if (lists.every(({ length }) => length === sources.length)) return;

  // The tables read different places, so one request may give each of them another version.
  if (versionings.some(({ format }) => format.readRange)) {
    doubts.add('The places for a version differ, and not every pair of ranges was tried.');
  }
  const placed = (start: Draft, source: Source): Draft[] =>
    texts.flatMap((text) => (text === undefined ? [] : withVersion(start, source, text)));
  for (const [i, source] of sources.entries()) {
    for (const first of placed(draft, source)) {
      for (const other of sources.slice(i + 1)) yield* placed(first, other);
    }
  }
}

function keyOf(source: Source): string {
  if (source.kind === 'mediaType') return `${source.prefix} ${source.suffix}`;
  return 'name' in source ? `${source.kind} ${source.name}` : source.kind;
}

/** A version in a media type may come in Accept or in Content-Type, which routes can tell apart. */
function withVersion(draft: Draft, source: Source, text: string): Draft[] {
  if (source.kind === 'header') return [withField(draft, 'headers', source.name, text)];
  if (source.kind === 'query') return [withField(draft, 'query', source.name, text)];

  const inType = { source, text } as VersionInAccept;
  const alone = versionedType('*/*', inType);
  if (!alone) return [];
  const [first = '*/*', ...rest] = draft.headers.get('accept')?.split(', ') ?? [];
  const accept = [versionedType(first, inType) ?? `${first}, ${alone}`, ...rest].join(', ');
  const inAccept = withField(draft, 'headers', 'accept', accept);
  const readsTypes = draft.left.some(
    ({ route: { mapping } }) => mapping.produces[0] ?? mapping.consumes[0],
  );
  if (!readsTypes) return [inAccept];
  const body = versionedType(draft.headers.get('content-type') ?? 'application/json', inType);
  return [inAccept, withField(draft, 'headers', 'content-type', body ?? alone)];
}
