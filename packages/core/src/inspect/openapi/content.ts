import { includes, parseMediaType, type MediaType } from '../../http/media-type';
import { versionedType, type VersionInAccept } from '../../analysis/examples/media-types';
import type { Content, Operation } from './document';
import type { OperationRoute } from './operation-routes';
import { copyOf, type OperationFields } from './merge';

const JSON_TYPE = parseMediaType('application/json')!;
const DESCRIPTION = 'The response';

/**
 * Makes the body and the responses name the types that the route takes and gives, since a client
 * that is built from the document sends those as Content-Type and Accept.
 */
export function withMediaTypes(
  described: OperationFields,
  { route: { mapping }, method }: OperationRoute,
  versionInAccept: VersionInAccept | undefined,
): Operation {
  const operation = { ...described } as Operation;
  const { requestBody } = operation;
  const consumed = mapping.consumes.map((type) => (type.startsWith('!') ? '*/*' : type));
  // A group's `consumes` also applies to its GET routes, for which a browser can send no body.
  const hasBody = requestBody ? !requestBody.$ref : method !== 'GET' && method !== 'HEAD';
  if (hasBody && consumed.length > 0) {
    const content = underTypes(consumed, requestBody?.content, () => true);
    operation.requestBody = { ...requestBody, content };
  }

  const responses = new Map(Object.entries(operation.responses ?? {}));
  const successes = [...responses.keys()].filter((status) => status.startsWith('2'));
  const negotiated = successes.filter(
    (status) => status !== '204' && status !== '205' && !responses.get(status)!.$ref,
  );
  // A version in Accept needs a media type to travel in, even where success has no body.
  if (successes.length === 0 || (negotiated.length === 0 && versionInAccept)) {
    negotiated.push('default');
  }
  for (const status of negotiated) {
    const response = responses.get(status) ?? { description: DESCRIPTION };
    if (response.$ref) continue;
    let { content } = response;
    if (mapping.produces.length > 0) content = underTypes(mapping.produces, content, isJson);
    if (versionInAccept) content = withVersion(content, versionInAccept);
    responses.set(status, { ...response, ...(content && { content }) });
  }
  operation.responses = Object.fromEntries(
    [...responses].map(([status, response]) => [
      status,
      response.$ref || status.startsWith('x-')
        ? response
        : { ...response, description: response.description ?? DESCRIPTION },
    ]),
  );
  return operation;
}

/**
 * A content object with an entry for each of the route's types. Schemas are mostly written under
 * `application/json`, even for a route that produces `application/hal+json`. So that entry is
 * copied to each type that `sharesSchema`, and stays only if the route takes or gives plain JSON
 * too.
 */
function underTypes(
  types: readonly string[],
  given: Content = {},
  sharesSchema: (type: MediaType) => boolean,
): Content {
  const { [JSON_TYPE.essence]: json, ...others } = given;
  const own = types.map((text) => {
    const shared = sharesSchema(parseMediaType(text)!) ? copyOf(json) : undefined;
    return [text, given[text] ?? shared ?? {}] as const;
  });
  const isInRange = types.some((text) => {
    const range = parseMediaType(text)!;
    return range.wildcards > 0 && includes(range, JSON_TYPE);
  });
  return {
    ...(json && isInRange && { [JSON_TYPE.essence]: json }),
    ...Object.fromEntries(own),
    ...others,
  };
}

/**
 * Puts the version into each media type. A type that cannot carry it goes last, since tools such as
 * Swagger UI offer the first.
 */
function withVersion(content: Content = { '*/*': {} }, version: VersionInAccept): Content {
  const entries = Object.entries(content).map(([type, entry]) => {
    const versioned = versionedType(type, version);
    return { type: versioned ?? type, entry, isLast: versioned === undefined };
  });
  entries.sort((a, b) => Number(a.isLast) - Number(b.isLast));
  return Object.fromEntries(entries.map(({ type, entry }) => [type, entry]));
}

function isJson({ subtype }: MediaType): boolean {
  return subtype === 'json' || subtype.endsWith('+json');
}
