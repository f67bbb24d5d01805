/*
 * Values of Content-Type and Accept, with one for each way in which `consumes` and `produces` could
 * tell requests apart. `undefined` stands for a request without the header.
 */
import { includes, normalizeMediaType, parseMediaType } from '../../http/media-type';
import type { MediaType } from '../../http/media-type';
import type { MediaTypeSource } from '../../options/version-source';

/** Types to send as one that no route lists. The second is used if a route lists the first. */
const OTHER_TYPES = ['application/octet-stream', 'x/x'].map((text) => parseMediaType(text)!);

/** A version, and the source that reads it from a media type. */
export interface VersionInAccept {
  readonly source: MediaTypeSource | { readonly kind: 'mediaTypeParameter'; readonly name: string };
  readonly text: string;
}

/** Values of Content-Type. `listed` has the `consumes` of the routes. */
export function* contentTypesFor(listed: readonly string[]): Generator<string | undefined> {
  yield* typesAround(listed);
  yield 'unreadable';
  yield undefined;
}

/** Single entries of an Accept header. `listed` has the `produces` of the routes. */
export function* acceptsFor(listed: readonly string[]): Generator<string | undefined> {
  yield* typesAround(listed);
  yield undefined;
  yield* rangesAround(listed);
}

/**
 * Accept headers with several entries. Two weighted entries are enough to pick one route in each of
 * two tables, and a third may refuse a listed type: `a/b, c/d;q=0.5, e/f;q=0`. Each range also
 * comes with every set of the listed types refused: `a/*, a/b;q=0`.
 */
export function* acceptListsFor(listed: readonly string[]): Generator<string> {
  const ranges = [...rangesAround(listed), '*/*'];
  const entries = [...typesAround(listed), ...ranges];
  const refusals = [...new Set(parsed(listed).map((type) => `, ${normalizeMediaType(type)};q=0`))];
  // A plain type can be asked for by name. One with a parameter or a wildcard overlaps others.
  const thirds = listed.some((text) => /[;*]/.test(text)) ? ['', ...refusals] : [''];
  for (const first of entries) {
    for (const second of entries) {
      yield `${first}, ${second};q=0`;
      if (first !== second) yield* combinations(`${first}, ${second};q=0.5`, [thirds]);
    }
  }
  const choices = refusals.map((text) => ['', text]);
  for (const range of ranges) yield* combinations(range, choices);
}

/**
 * One type in a range: `text/x` for `text/*`. Parameters stay, since two routes may differ only
 * there.
 */
export function typeIn(range: MediaType): string {
  const { type, subtype } = range;
  const essence = `${type === '*' ? 'application' : type}/${subtype.replace('*', 'x')}`;
  return normalizeMediaType({ ...range, essence });
}

/**
 * A media type that asks for both `wanted` and the version, as in `application/json;v=2`. It is
 * `undefined` if no single type can say both.
 */
export function versionedType(
  wanted: string,
  { source, text }: VersionInAccept,
): string | undefined {
  const type = parseMediaType(wanted);
  if (!type) return undefined;
  if (source.kind === 'mediaTypeParameter') {
    return type.values.has(source.name) ? wanted : `${wanted};${source.name}=${text}`;
  }
  const own = parseMediaType(source.prefix + text + source.suffix);
  const standsIn = own && (type.essence === source.base?.essence || includes(type, own));
  return standsIn ? own.essence + type.parameters : undefined;
}

/**
 * The listed types, one type in each listed range, and one that is not listed. Each also comes with
 * every combination of the parameters that the routes name for it.
 */
function* typesAround(listed: readonly string[]): Generator<string> {
  const entries = parsed(listed);
  const other = OTHER_TYPES.find((type) => !entries.some((entry) => includes(entry, type)));
  const own = new Set([...entries, other ?? OTHER_TYPES[1]!].map(typeIn));
  yield* own;
  for (const essence of new Set([...own].map((text) => text.split(';')[0]!))) {
    const type = parseMediaType(essence)!;
    const parameters = parametersOf(entries.filter((entry) => includes(entry, type)));
    for (const text of combinations(essence, parameters)) if (!own.has(text)) yield text;
  }
}

/**
 * The ranges around the listed types. `application/hal+json` gives `application/*` and
 * `application/*+json`.
 */
function rangesAround(listed: readonly string[]): Set<string> {
  return new Set(
    parsed(listed).flatMap(({ type, subtype }) => {
      const suffix = /\+[^+]+$/.exec(subtype)?.[0];
      return type === '*' ? [] : [`${type}/*`, ...(suffix ? [`${type}/*${suffix}`] : [])];
    }),
  );
}

/** The choices for each parameter that the types name: absent, another value, or a named value. */
function parametersOf(types: readonly MediaType[]): string[][] {
  const byName = new Map<string, Set<string>>();
  for (const type of types) {
    for (const [name, value] of type.values) {
      const text = normalizeMediaType({ ...type, essence: '', values: new Map([[name, value]]) });
      if (text) byName.set(name, (byName.get(name) ?? new Set(['', `;${name}=other`])).add(text));
    }
  }
  return [...byName.values()].map((texts) => [...texts]);
}

/** Every text that is `start` followed by one text from each list. */
function* combinations(start: string, [first, ...rest]: readonly string[][]): Generator<string> {
  if (!first) return yield start;
  for (const text of first) yield* combinations(start + text, rest);
}

function parsed(listed: readonly string[]): MediaType[] {
  return [...new Set(listed)].map((text) => parseMediaType(text.replace(/^!/, ''))!);
}
