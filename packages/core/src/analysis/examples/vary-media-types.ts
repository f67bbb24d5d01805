/* Varies Content-Type, Accept, and the query key that may stand in for Accept. */
import { withField, type Draft } from './draft';
import { acceptListsFor, acceptsFor, contentTypesFor, typeIn } from './media-types';

/** `isPlain` leaves out a missing body, and Accept headers with several entries. */
export function* varyMediaTypes(draft: Draft, isPlain: boolean): Generator<Draft> {
  const consumed = draft.left.flatMap(({ route }) => route.mapping.consumes);
  if (consumed.length === 0) return yield* varyAccept(draft, isPlain);
  for (const type of contentTypesFor(consumed)) {
    if (type === undefined && isPlain) continue;
    yield* varyAccept(withField(draft, 'headers', 'content-type', type), isPlain);
    if (passAlike(draft, 'consumes')) return;
  }
}

function* varyAccept(draft: Draft, isPlain: boolean): Generator<Draft> {
  const lists = draft.left.map(({ route }) => route.mapping.produces);
  const produced = lists.flat();
  if (produced.length === 0) return yield draft;
  const formats = varyFormat(draft);
  for (const withFormat of formats) {
    for (const accept of acceptsFor(produced)) {
      yield withField(withFormat, 'headers', 'accept', accept);
      if (passAlike(draft, 'produces')) return;
    }
  }
  // A default type stands in for `*/*`, and another entry may refuse it, as in `*/*, a/b;q=0`.
  const defaults = draft.left.flatMap(({ settings }) =>
    settings.negotiation.defaultTypes.map(typeIn),
  );
  if (isPlain || (new Set(lists.map(String)).size === 1 && defaults.length === 0)) return;
  // A format takes the place of Accept, unless some table does not read it.
  const keys = new Set(draft.left.map(({ settings }) => settings.negotiation.parameter));
  for (const withFormat of keys.size > 1 ? formats : [draft]) {
    for (const accept of acceptListsFor([...produced, ...defaults])) {
      yield withField(withFormat, 'headers', 'accept', accept);
    }
  }
}

/** Drafts in which the query key for a format is absent, unknown, or each known extension. */
function varyFormat(draft: Draft): Draft[] {
  const byKey = new Map<string, (string | undefined)[]>();
  for (const { settings } of draft.left) {
    const { parameter, extensions } = settings.negotiation;
    if (parameter === undefined) continue;
    const known = byKey.get(parameter) ?? [undefined, 'x'];
    byKey.set(parameter, [...new Set([...known, ...extensions.keys()])]);
  }
  return [...byKey].reduce(
    (drafts, [name, values]) =>
      drafts.flatMap((one) => values.map((value) => withField(one, 'query', name, value))),
    [draft],
  );
}

/**
 * Whether the routes list the same types, and nothing but the header itself bears on them. They then
 * all pass or all fail, so the first listed type is the only one worth sending.
 */
function passAlike({ left }: Draft, field: 'consumes' | 'produces'): boolean {
  const first = String(left[0]!.route.mapping[field]);
  return left.every(({ route, settings: { negotiation, suffixPatternMatch, versioning } }) => {
    const { ignoreAcceptHeader, parameter, defaultTypes } = negotiation;
    const isNegotiated = ignoreAcceptHeader || parameter || defaultTypes[0] || suffixPatternMatch;
    return (
      String(route.mapping[field]) === first &&
      !first.includes('!') &&
      !(field === 'produces' && isNegotiated) &&
      !versioning?.sources.some(({ kind }) => kind.startsWith('mediaType'))
    );
  });
}
