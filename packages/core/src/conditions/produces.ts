import { checkField } from '../errors/check';
import { listOf, quote } from '../errors/text';
import { ANYTHING, type Accepted } from '../http/accept';
import type { ParsedRequest } from '../request/parsed-request';
import { ANY_TYPE, includes, parseMediaType, type MediaType } from '../http/media-type';
import { innerReplaces, Refusal, type Rule, type RouteOnPath } from './rule';

const NOTHING: Accepted = { wanted: [], refused: [] };

export const producesRule: Rule<readonly MediaType[], string> = {
  field: 'produces',
  waivedForPreflight: true,
  check(item) {
    // It may become a response header, so it must be fit for one.
    const fit = typeof item === 'string' && /^(?!\s*!)[ -~]+$/.test(item);
    const type = fit ? parseMediaType(item) : undefined;
    if (type) return type.essence + type.parameters.trimEnd();
    return checkField.fail('produces', item, "Write a media type such as 'application/json'.");
  },
  combine: innerReplaces,
  compile: (items) => items.map((item) => parseMediaType(item)!),
  match: (types, request, candidate) => chooseType(types, request, candidate) !== undefined,
  compare(a, b, request, candidate) {
    const accepted = acceptedBy(request, candidate);
    const first = a ? unrefused(a, accepted) : [ANY_TYPE];
    const second = b ? unrefused(b, accepted) : [ANY_TYPE];
    for (const range of accepted.wanted) {
      const named = (type: MediaType): boolean => type.essence === range.essence;
      const inside = (type: MediaType): boolean => includes(range, type);
      const verdict =
        alphabetical(first.find(named), second.find(named)) ||
        alphabetical(first.find(inside), second.find(inside));
      if (verdict !== 0) return verdict;
    }
    return 0;
  },
  refuse(values, request, [candidate]) {
    const { parameter, extensions } = request.settings.negotiation;
    const types = values.flat();
    const essences = listOf(types.map(({ essence }) => essence).sort());
    if (parameter === undefined || acceptedBy(request, candidate!) !== NOTHING) {
      return new Refusal(406, 'NOT_ACCEPTABLE', `Ask for ${essences}.`);
    }
    const names = [...extensions]
      .filter(([, known]) => known && types.some((type) => includes(type, known)))
      .map(([name]) => quote(name));
    const advice =
      names.length > 0
        ? `Set ${quote(parameter)} to ${listOf(names)}, or leave it`
        : `Leave ${quote(parameter)}`;
    return new Refusal(406, 'NOT_ACCEPTABLE', `${advice} out and ask for ${essences}.`);
  },
  vary: (_, { negotiation }) => (negotiation.ignoreAcceptHeader ? [] : ['accept']),
};

/** The route's first type in the most wanted range that has one. */
export function chooseType(
  types: readonly MediaType[],
  request: ParsedRequest,
  candidate: RouteOnPath,
): MediaType | undefined {
  const accepted = acceptedBy(request, candidate);
  const offered = unrefused(types, accepted);
  for (const range of accepted.wanted) {
    const type =
      offered.find((type) => includes(range, type)) ??
      offered.find((type) => includes(type, range));
    if (type) return type;
  }
  return undefined;
}

/** The Accept header, or whatever `contentNegotiation` puts in its place. */
function acceptedBy(request: ParsedRequest, candidate: RouteOnPath): Accepted {
  const { favorPathExtension, parameter, ignoreAcceptHeader, defaultTypes, extensions } =
    request.settings.negotiation;
  const extension = favorPathExtension ? candidate.extension(request) : undefined;
  const byExtension = extension && extensions.get(extension.toLowerCase());
  if (byExtension) return { wanted: [byExtension], refused: [] };

  const format = parameter === undefined ? undefined : request.query[parameter];
  if (format) {
    const byParameter = extensions.get(format.toLowerCase());
    return byParameter ? { wanted: [byParameter], refused: [] } : NOTHING;
  }

  const accepted = ignoreAcceptHeader ? ANYTHING : request.accept;
  const anyAt =
    defaultTypes.length > 0 ? accepted.wanted.findIndex(({ type }) => type === '*') : -1;
  if (anyAt < 0) return accepted;
  const wanted = [...accepted.wanted.slice(0, anyAt), ...defaultTypes];
  wanted.push(...accepted.wanted.slice(anyAt).filter(({ type }) => type !== '*'));
  return { wanted, refused: accepted.refused };
}

/** The most specific range that holds a type decides (RFC 9110, section 12.5.1). */
function unrefused(
  types: readonly MediaType[],
  { wanted, refused }: Accepted,
): readonly MediaType[] {
  if (refused.length === 0) return types;
  const closest = (ranges: readonly MediaType[], type: MediaType): number =>
    ranges.reduce(
      (best, range) => (includes(range, type) ? Math.min(best, range.wildcards) : best),
      Infinity,
    );
  return types.filter((type) => {
    const refusal = closest(refused, type);
    return refusal === Infinity || closest(wanted, type) < refusal;
  });
}

function alphabetical(a: MediaType | undefined, b: MediaType | undefined): number {
  if (!a || !b) return a ? -1 : b ? 1 : 0;
  return a.essence === b.essence ? 0 : a.essence < b.essence ? -1 : 1;
}
