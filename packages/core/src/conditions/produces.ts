import { checkField } from '../errors/check';
import { listOf, quote } from '../errors/text';
import { acceptOnly, ANYTHING, weightOf, withWeight } from '../http/accept';
import type { Accepted, AcceptedRange } from '../http/accept';
import {
  ANY_TYPE,
  fits,
  includes,
  normalizeMediaType,
  parseMediaType,
  sharedParameters,
  type MediaType,
} from '../http/media-type';
import type { ParsedRequest } from '../request/parsed-request';
import type { Input } from './input';
import { innerReplaces, Refusal, shortList, type Rule, type RouteOnPath } from './rule';
import { acceptedVersionedType } from './versioned-type';

/** A type in which a route could answer this request. */
interface Offer {
  readonly type: MediaType;
  /**
   * The `q` that the client gives this type. An Accept entry with a higher `q` cannot choose it.
   */
  readonly weight: number;
  /** For a versioned type that the route does not list: the listed type that it counts as. */
  readonly listedAs: MediaType | undefined;
  /** The Content-Type of the reply. The client's own type is used only if its version is usable. */
  readonly sentAs: MediaType;
}

const NOTHING: Accepted = { wanted: [], weighted: [] };

/** A route with no `produces` is ranked as if it had these. */
const ANY_OFFER: readonly Offer[] = [
  { type: ANY_TYPE, weight: 1, listedAs: undefined, sentAs: ANY_TYPE },
];

export const producesRule: Rule<readonly MediaType[], string> = {
  field: 'produces',
  waivedForPreflight: true,
  check(item) {
    // The type may be sent as Content-Type, so it must be printable ASCII.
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
    const first = a ? offersOf(a, accepted, request) : ANY_OFFER;
    const second = b ? offersOf(b, accepted, request) : ANY_OFFER;
    for (const range of accepted.wanted) {
      const verdict =
        compareOffers(offerIn(range, first, true), offerIn(range, second, true), range) ||
        compareOffers(offerIn(range, first), offerIn(range, second), range);
      if (verdict !== 0) return verdict;
    }
    return 0;
  },
  refuse(values, request, [candidate]) {
    const { parameter, extensions } = request.settings.negotiation;
    const types = values.flat();
    const choices = shortList(types.map(normalizeMediaType).sort());
    if (parameter === undefined || acceptedBy(request, candidate!) !== NOTHING) {
      return new Refusal(406, 'NOT_ACCEPTABLE', `Ask for ${choices}.`);
    }
    const names = [...extensions]
      .filter(([, known]) => known && types.some((type) => includes(type, known)))
      .map(([name]) => quote(name));
    const advice =
      names.length > 0
        ? `Set ${quote(parameter)} to ${listOf(names)}, or leave it`
        : `Leave ${quote(parameter)}`;
    return new Refusal(406, 'NOT_ACCEPTABLE', `${advice} out and ask for ${choices}.`);
  },
  inputs(_, { negotiation: { ignoreAcceptHeader, parameter, favorPathExtension } }) {
    const inputs: Input[] = ignoreAcceptHeader ? [] : [{ kind: 'header', name: 'accept' }];
    if (parameter !== undefined) inputs.push({ kind: 'query', name: parameter });
    if (favorPathExtension) inputs.push({ kind: 'extension' });
    return inputs;
  },
  vary: (_, { negotiation }) => (negotiation.ignoreAcceptHeader ? [] : ['accept']),
};

/** The type of the reply: the route's best type for the first Accept entry that it can serve. */
export function chooseType(
  types: readonly MediaType[],
  request: ParsedRequest,
  candidate: RouteOnPath,
): MediaType | undefined {
  const accepted = acceptedBy(request, candidate);
  const offers = offersOf(types, accepted, request);
  for (const range of accepted.wanted) {
    // A route's own wildcard, such as `text/*`, serves any narrower range.
    const offer =
      offerIn(range, offers) ??
      offers.find(({ type }) => type.wildcards > range.wildcards && fits(type, range));
    if (offer) return offer.sentAs;
  }
  return undefined;
}

/** The Accept header, or whatever `contentNegotiation` puts in its place. */
function acceptedBy(request: ParsedRequest, candidate: RouteOnPath): Accepted {
  const { favorPathExtension, parameter, ignoreAcceptHeader, defaultTypes, extensions } =
    request.settings.negotiation;
  const extension = favorPathExtension ? candidate.extension(request) : undefined;
  const byExtension = extension && extensions.get(extension.toLowerCase());
  if (byExtension) return acceptOnly(byExtension);

  const format = parameter === undefined ? undefined : request.queryValue(parameter);
  if (format) {
    const byParameter = extensions.get(format.toLowerCase());
    return byParameter ? acceptOnly(byParameter) : NOTHING;
  }

  const accepted = ignoreAcceptHeader ? ANYTHING : request.accept;
  const any = defaultTypes.length > 0 && accepted.wanted.find(({ type }) => type === '*');
  if (!any) return accepted;
  const wanted = accepted.wanted.flatMap((range) => {
    if (range === any) return defaultTypes.map((type) => withWeight(type, any.weight));
    return range.type === '*' ? [] : range;
  });
  return { wanted, weighted: accepted.weighted };
}

/** A route's types, and after them the versioned type in Accept that counts as one of them. */
function offersOf(
  types: readonly MediaType[],
  accepted: Accepted,
  request: ParsedRequest,
): Offer[] {
  const offer = (type: MediaType, sentAs = type, listedAs?: MediaType): Offer => ({
    type,
    weight: weightOf(type, accepted),
    listedAs,
    sentAs,
  });
  const offers = types.map((type) => offer(type));
  for (const source of request.settings.versioning?.mediaTypes ?? []) {
    const asked = acceptedVersionedType(source, request);
    if (!asked || !accepted.wanted.some((range) => range === asked.type)) continue;
    for (const listed of types.filter(({ essence }) => essence === source.base?.essence)) {
      const type = { ...asked.type, parameters: listed.parameters, values: listed.values };
      offers.push(offer(type, asked.usable ? type : listed, listed));
    }
  }
  return offers;
}

/**
 * The offer that fits a range and shares most parameters with it. Of equals, the first wins. With
 * `byName`, the range must name the offer's type without a wildcard.
 */
function offerIn(
  range: AcceptedRange,
  offers: readonly Offer[],
  byName = false,
): Offer | undefined {
  let best: Offer | undefined;
  for (const offer of offers) {
    const { type, weight } = offer;
    if (weight < range.weight || !fits(range, type)) continue;
    if (byName && type.essence !== range.essence) continue;
    if (!best || sharedParameters(range, type) > sharedParameters(range, best.type)) best = offer;
  }
  return best;
}

/** Negative if `a` is the better answer to the range. As in Spring, a tie goes by alphabet. */
function compareOffers(a: Offer | undefined, b: Offer | undefined, range: MediaType): number {
  if (!a || !b) return a ? -1 : b ? 1 : 0;
  return (
    Number(a.listedAs !== undefined) - Number(b.listedAs !== undefined) ||
    sharedParameters(range, b.type) - sharedParameters(range, a.type) ||
    Number(a.type.essence > b.type.essence) - Number(a.type.essence < b.type.essence)
  );
}
