import { parseExpression } from '../../conditions/expression';
import { hostRule } from '../../conditions/host';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import type { Versioning } from '../../options/versioning';
import { piecesOf, type Variable } from '../../pattern/segment';
import { openApiPath } from '../openapi-path';
import { samplePath } from '../sample/path';
import { versionedType, type VersionInAccept } from '../sample/request';
import { pathSpellingsOf } from '../sample/versions';
import type { Parameter, Schema, Server } from './document';
import type { Endpoint } from './endpoints';

/** OpenAPI ignores parameters for these headers. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

/** What one route asks of a request. */
export interface Demands {
  /** Those of the path come first, in its order. */
  readonly parameters: Parameter[];
  /** If the version can be asked for in no other way. */
  versionInAccept: VersionInAccept | undefined;
  /** Those that no field of an operation can hold. */
  readonly others: string[];
}

export function demandsOf(
  { route, pattern, written, readsVersion }: Endpoint,
  asked: Version | undefined,
  { versioning }: Settings,
): Demands {
  const { mapping } = route;
  const { native, nativeSegments, source } = written;
  const others = [
    ...mapping.conditions.map(({ kind }) => `conditions: ${kind}`),
    ...mapping.consumes.filter((type) => type.startsWith('!')).map((type) => `consumes: ${type}`),
    ...(route.conditions.of(hostRule) ?? []).flatMap((host) =>
      openApiPath(host) ? [] : `host: ${host.source}`,
    ),
    ...(native?.match && !native.exact && nativeSegments > 0 ? [`path: ${source}`] : []),
  ];
  const demands: Demands = { parameters: [], versionInAccept: undefined, others };

  const version = readsVersion ? asked : undefined;
  const sources = version ? versioning!.sources : [];
  let isVersionInPath = false;
  pattern.segments.forEach((segment, index) => {
    const isVersionSegment = sources.some(
      (from) => from.kind === 'segment' && from.index === index,
    );
    isVersionInPath ||= isVersionSegment;
    for (const piece of piecesOf(segment)) {
      if (piece.kind !== 'variable') continue;
      const isVersion =
        isVersionSegment ||
        sources.some((from) => from.kind === 'variable' && from.name === piece.name);
      isVersionInPath ||= isVersion;
      const schema = variableSchema(piece, isVersion ? pathSpellingsOf(version!, versioning!) : []);
      demands.parameters.push({ name: piece.name, in: 'path', required: true, schema });
    }
  });

  for (const text of mapping.query) addExpression(demands, 'query', text);
  for (const text of mapping.headers) addExpression(demands, 'headers', text);
  if (version && !isVersionInPath) addVersion(demands, route, version, versioning!);
  return demands;
}

function variableSchema({ constraint }: Variable, versionSpellings: readonly string[]): Schema {
  const text = versionSpellings.find((spelt) => constraint?.test(spelt) ?? true);
  if (text !== undefined) return { type: 'string', enum: [text] };
  if (constraint?.schema) return { ...constraint.schema };
  return { type: 'string', ...(constraint && { pattern: `^(?:${constraint.source})$` }) };
}

function addExpression(
  { parameters, others }: Demands,
  field: 'query' | 'headers',
  text: string,
): void {
  const { name, value, negated } = parseExpression(text);
  const place = field === 'query' ? 'query' : 'header';
  const fitsParameter =
    !(negated && value === undefined) &&
    !(place === 'header' && RESERVED_HEADERS.includes(name)) &&
    !parameters.some((other) => other.in === place && other.name === name);
  if (!fitsParameter) {
    others.push(`${field}: ${text}`);
    return;
  }
  const only = value === undefined ? {} : negated ? { not: { enum: [value] } } : { enum: [value] };
  parameters.push({ name, in: place, required: !negated, schema: { type: 'string', ...only } });
}

/** A header or a query parameter works whatever the media type is, so those go first. */
function addVersion(
  demands: Demands,
  { mapping: { produces } }: TableRoute,
  version: Version,
  { sources, default: fallback, defaultFor, starts, format }: Versioning,
): void {
  const text = format.exact(version);
  const assumed = fallback === 'latest' ? starts.highest : fallback;
  const required = !defaultFor && (!assumed || format.compare(assumed, version) !== 0);
  // A default function may give another version, so a form should offer to send this one.
  const fields = { required, schema: { type: 'string', enum: [text] } };
  const parameter = defaultFor ? { ...fields, example: text } : fields;
  for (const source of sources) {
    if (source.kind !== 'header' && source.kind !== 'query') continue;
    const name = source.kind === 'header' ? source.written : source.name;
    demands.parameters.push({ name, in: source.kind, ...parameter });
    return;
  }

  const source = sources.find(
    (one) => one.kind === 'mediaType' || one.kind === 'mediaTypeParameter',
  );
  const inAccept = source && ({ source, text } as VersionInAccept);
  demands.versionInAccept = inAccept;
  if (!inAccept || produces.some((type) => versionedType(type, inAccept) === undefined)) {
    demands.others.push(`version: ${text}`);
  }
}

/** Relative to the document, so that they keep its scheme. */
export function serversOf(routes: readonly TableRoute[]): Server[] {
  const hosts = routes.map(({ conditions }) => conditions.of(hostRule));
  if (hosts.every((own) => !own)) return [];
  const servers = new Map<string, Server>(hosts.includes(undefined) ? [['/', { url: '/' }]] : []);
  for (const host of hosts.flatMap((own) => own ?? [])) {
    const labels = openApiPath(host)?.slice(1).split('/');
    if (!labels) continue;
    const url = `//${labels.join('.')}`;
    const sample = samplePath(host);
    const variables = host.segments.flatMap((segment, i) => {
      const example = segment.kind === 'variable' ? sample?.[i] : undefined;
      return piecesOf(segment).flatMap((piece) =>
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
