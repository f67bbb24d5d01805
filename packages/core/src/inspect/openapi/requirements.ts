import { parseExpression } from '../../conditions/expression';
import { hostRule } from '../../conditions/host';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import type { Versioning } from '../../options/versioning';
import { pathTemplate } from '../../path/print';
import { piecesOf, type Segment, type Variable } from '../../pattern/segment';
import { isInexact } from '../../analysis/examples/graph';
import { versionedType, type VersionInAccept } from '../../analysis/examples/media-types';
import type { Parameter, Schema } from './document';
import type { OperationRoute } from './operation-routes';
import { isDefault } from './version-in-path';

/** OpenAPI ignores parameters for these headers. */
export const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

/** What one route asks of a request. */
export interface Requirements {
  /** The path's parameters come first, in the order of the path. */
  readonly parameters: Parameter[];
  /** Set only if a client can ask for the version in no other way. */
  versionInAccept: VersionInAccept | undefined;
  /** The conditions that no field of an operation can hold, for `x-bestmatch-conditions`. */
  readonly others: string[];
}

/** `segments` is the route's whole path, mounts included. */
export function requirementsOf(
  operationRoute: OperationRoute,
  segments: readonly Segment[],
): Requirements {
  const { route, written, table, version, versionValues } = operationRoute;
  const { mapping } = route;
  const { nativeSegments, source } = written;
  const others = [
    ...mapping.conditions.map(({ kind }) => `conditions: ${kind}`),
    ...mapping.consumes.filter((type) => type.startsWith('!')).map((type) => `consumes: ${type}`),
    ...(route.conditions.of(hostRule) ?? []).flatMap((host) =>
      pathTemplate(host).hasWildcards ? `host: ${host.source}` : [],
    ),
    ...(isInexact(written) && nativeSegments > 0 ? [`path: ${source}`] : []),
  ];
  const requirements: Requirements = { parameters: [], versionInAccept: undefined, others };

  for (const piece of segments.flatMap(piecesOf)) {
    if (piece.kind !== 'variable') continue;
    const schema = variableSchema(piece, versionValues?.get(piece.name));
    requirements.parameters.push({ name: piece.name, in: 'path', required: true, schema });
  }
  for (const text of mapping.query) addExpression(requirements, 'query', text);
  for (const text of mapping.headers) addExpression(requirements, 'headers', text);
  const { versioning } = table.engine.settings;
  if (version && !versionValues) addVersion(requirements, route, version, versioning!);
  return requirements;
}

function variableSchema({ constraint }: Variable, onlyValue: string | undefined): Schema {
  if (onlyValue !== undefined) return { type: 'string', enum: [onlyValue] };
  if (constraint?.schema) return { ...constraint.schema };
  const regex = constraint?.portable;
  return { type: 'string', ...(regex !== undefined && { pattern: `^(?:${regex})$` }) };
}

function addExpression(
  { parameters, others }: Requirements,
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

/**
 * Says how to ask for the version. A header or a query key is preferred, since it works with any
 * media type.
 */
function addVersion(
  requirements: Requirements,
  { mapping: { produces } }: TableRoute,
  version: Version,
  versioning: Versioning,
): void {
  const { sources, defaultFor, format } = versioning;
  const text = format.exact(version);
  const required = !defaultFor && !isDefault(version, versioning);
  // A default function may give another version, so the example tells a client to send this one.
  const fields = { required, schema: { type: 'string', enum: [text] } };
  const parameter = defaultFor ? { ...fields, example: text } : fields;
  for (const source of sources) {
    if (source.kind !== 'header' && source.kind !== 'query') continue;
    const name = source.kind === 'header' ? source.written : source.name;
    requirements.parameters.push({ name, in: source.kind, ...parameter });
    return;
  }

  const source = sources.find(
    (one) => one.kind === 'mediaType' || one.kind === 'mediaTypeParameter',
  );
  const inAccept = source && ({ source, text } as VersionInAccept);
  requirements.versionInAccept = inAccept;
  if (!inAccept || produces.some((type) => versionedType(type, inAccept) === undefined)) {
    requirements.others.push(`version: ${text}`);
  }
}
