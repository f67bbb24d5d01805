import { parseExpression } from '../../conditions/expression';
import { hostRule } from '../../conditions/host';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import { piecesOf, type Variable } from '../../pattern/segment';
import type { TableRoute } from '../../mapping/route';
import { openApiPath } from '../openapi-path';
import { samplePath } from '../sample/path';
import type { Content, Operation, Parameter, Schema, Server } from './document';
import type { Endpoint } from './endpoints';

/** OpenAPI ignores parameters for these headers. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

/** What one route asks of a request. */
interface Demands {
  readonly parameters: Parameter[];
  /** Those that no field of an operation can hold. */
  readonly others: string[];
}

/**
 * OpenAPI has one operation for a path and method, so it describes all the routes there: it allows
 * what any of them allows. `names` are the variables of the path's template.
 */
export function toOperation(
  endpoints: readonly Endpoint[],
  names: readonly string[],
  version: Version | undefined,
  settings: Settings,
): Operation {
  const routes = endpoints.map(({ route }) => route);
  const mappings = routes.map(({ mapping }) => mapping);
  const demands = endpoints.map((endpoint) => demandsOf(endpoint, names, version, settings));
  const parameters = mergeParameters(demands.map((own) => own.parameters));
  const others = [...new Set(demands.flatMap((own) => own.others))];
  const operationId = mappings.find(({ name }) => name !== undefined)?.name;
  const tags = [...new Set(mappings.flatMap((mapping) => mapping.tags))];
  const servers = serversOf(routes);
  const consumed = contentOf(
    mappings.map(({ consumes }) => consumes.map((type) => (type.startsWith('!') ? '*/*' : type))),
  );
  const produced = contentOf(mappings.map(({ produces }) => produces));
  const { deprecated = [], format } = settings.versioning ?? {};
  const isDeprecated =
    mappings.every((mapping) => mapping.version !== undefined) &&
    deprecated.some((entry) => version && format?.compare(entry.version, version) === 0);
  return {
    ...(operationId !== undefined && { operationId }),
    ...(tags.length > 0 && { tags }),
    ...(isDeprecated && { deprecated: true }),
    ...(servers.length > 0 && { servers }),
    ...(parameters.length > 0 && { parameters }),
    ...(consumed && { requestBody: { content: consumed } }),
    responses: { default: { description: 'The response', ...(produced && { content: produced }) } },
    ...(others.length > 0 && { 'x-bestmatch-conditions': others }),
  };
}

function demandsOf(
  { route, pattern, written }: Endpoint,
  names: readonly string[],
  asked: Version | undefined,
  { versioning }: Settings,
): Demands {
  const { mapping } = route;
  const version = mapping.version === undefined ? undefined : asked;
  const sources = version ? versioning!.sources : [];
  const others = [
    ...mapping.conditions.map(({ kind }) => `conditions: ${kind}`),
    ...mapping.consumes.filter((type) => type.startsWith('!')).map((type) => `consumes: ${type}`),
    ...(route.conditions.of(hostRule) ?? []).flatMap((host) =>
      openApiPath(host) ? [] : `host: ${host.source}`,
    ),
    ...(written.native?.match && !written.native.exact ? [`path: ${written.source}`] : []),
  ];

  const parameters: Parameter[] = [];
  let hasPlaceForVersion = false;
  pattern.segments.forEach((segment, index) => {
    const isVersionSegment = sources.some(
      (from) => from.kind === 'segment' && from.index === index,
    );
    hasPlaceForVersion ||= isVersionSegment;
    for (const piece of segment.kind === 'double-star' ? [] : piecesOf(segment)) {
      if (piece.kind !== 'variable') continue;
      const isVersion =
        isVersionSegment ||
        sources.some((from) => from.kind === 'variable' && from.name === piece.name);
      hasPlaceForVersion ||= isVersion;
      const schema = variableSchema(piece, isVersion ? version : undefined);
      parameters.push({ name: names[parameters.length]!, in: 'path', required: true, schema });
    }
  });

  for (const field of ['query', 'headers'] as const) {
    for (const text of mapping[field]) {
      const { name, value, negated } = parseExpression(text);
      const found = field === 'query' ? 'query' : 'header';
      const isSaid =
        !(negated && value === undefined) &&
        !(found === 'header' && RESERVED_HEADERS.includes(name)) &&
        !parameters.some((other) => other.in === found && other.name === name);
      const only =
        value === undefined ? {} : negated ? { not: { enum: [value] } } : { enum: [value] };
      if (!isSaid) others.push(`${field}: ${text}`);
      else
        parameters.push({
          name,
          in: found,
          required: !negated,
          schema: { type: 'string', ...only },
        });
    }
  }

  if (version && !hasPlaceForVersion) {
    const { default: fallback, starts, format } = versioning!;
    const assumed = fallback === 'latest' ? starts.highest : fallback;
    const required = !assumed || format.compare(assumed, version) !== 0;
    const source = sources.find(({ kind }) => kind === 'header' || kind === 'query');
    const schema = { type: 'string', enum: [version.text] };
    if (source?.kind === 'header')
      parameters.push({ name: source.written, in: 'header', required, schema });
    else if (source?.kind === 'query')
      parameters.push({ name: source.name, in: 'query', required, schema });
    else others.push(`version: ${version.text}`);
  }
  return { parameters, others };
}

function variableSchema({ constraint }: Variable, version: Version | undefined): Schema {
  const spellings = version ? [version.text, `v${version.text}`] : [];
  const text = spellings.find((spelt) => constraint?.test(spelt) ?? true);
  if (text !== undefined) return { type: 'string', enum: [text] };
  return { type: 'string', ...(constraint && { pattern: `^(?:${constraint.source})$` }) };
}

function mergeParameters(byRoute: readonly (readonly Parameter[])[]): Parameter[] {
  const keyOf = ({ name, in: found }: Parameter): string =>
    `${found} ${found === 'header' ? name.toLowerCase() : name}`;
  const distinct = new Map(byRoute.flat().map((parameter) => [keyOf(parameter), parameter]));
  return [...distinct].map(([key, parameter]) => {
    const each = byRoute.map((own) => own.find((other) => keyOf(other) === key));
    const named = each.filter((own) => own !== undefined);
    const schemas = [
      ...new Map(named.map(({ schema }) => [JSON.stringify(schema), schema])).values(),
    ];
    const required = each.every((own) => own?.required);
    return {
      ...parameter,
      required,
      schema: schemas.length > 1 ? { anyOf: schemas } : schemas[0]!,
    };
  });
}

/** A route that names no type, beside one that does, takes or gives any. */
function contentOf(byRoute: readonly (readonly string[])[]): Content | undefined {
  if (byRoute.every((types) => types.length === 0)) return undefined;
  const all = byRoute.flatMap((types) => (types.length > 0 ? types : ['*/*']));
  return Object.fromEntries(all.map((type) => [type, {}]));
}

/** Relative to the document, so that they keep its scheme. */
function serversOf(routes: readonly TableRoute[]): Server[] {
  const hosts = routes.map(({ conditions }) => conditions.of(hostRule));
  if (hosts.every((own) => !own)) return [];
  const servers = new Map<string, Server>(hosts.includes(undefined) ? [['/', { url: '/' }]] : []);
  for (const host of hosts.flatMap((own) => own ?? [])) {
    const labels = openApiPath(host)?.slice(1).split('/');
    if (!labels) continue;
    const url = `//${labels.join('.')}`;
    const sample = samplePath(host);
    const variables = host.segments.flatMap((segment, i) => {
      const pieces = segment.kind === 'double-star' ? [] : piecesOf(segment);
      const example = segment.kind === 'variable' ? sample?.[i] : undefined;
      return pieces.flatMap((piece) =>
        piece.kind === 'variable'
          ? [[piece.name, { default: example ?? piece.name }] as const]
          : [],
      );
    });
    servers.set(url, {
      url,
      ...(variables.length > 0 && { variables: Object.fromEntries(variables) }),
    });
  }
  return [...servers.values()];
}
