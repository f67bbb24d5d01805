import { isRecord } from '#core/tooling';
import type { Origin } from '../origin';
import { CONFIG, shapeAt, type ConfigShape } from '../shape';
import type { ConfigLayer } from './layer';

/** One value, and where it was written. */
export interface Statement {
  readonly path: readonly string[];
  readonly value: unknown;
  readonly origin: Origin;
}

/**
 * The statements that no higher layer replaces, the lowest first. Objects merge by key, strategies
 * and interceptors add up, and any other value replaces. `null` replaces and is then left out.
 */
export function mergeLayers(layers: readonly ConfigLayer[]): Statement[] {
  let standing: Statement[] = [];
  for (const { origin, values } of layers) {
    const statements = split(values, CONFIG, [], origin);
    standing = [
      ...standing.filter((lower) => !statements.some((higher) => replaces(higher, lower))),
      ...statements.filter(({ value }) => value !== null),
    ];
  }
  return standing;
}

function split(
  value: unknown,
  shape: ConfigShape | undefined,
  path: readonly string[],
  origin: Origin,
): Statement[] {
  if (value === undefined) return [];
  if (!shape || shape.kind === 'value' || !isRecord(value)) return [{ path, value, origin }];
  const entries = Object.entries(value);
  // An empty notice of deprecation is a mistake, which the core can report only if it sees it.
  if (entries.length === 0 && path.length > 2) return [{ path, value, origin }];
  return entries.flatMap(([key, inner]) =>
    split(inner, shapeAt(shape, key), [...path, key], origin),
  );
}

function replaces(higher: Statement, lower: Statement): boolean {
  const overlap = higher.path.every((key, i) => i >= lower.path.length || key === lower.path[i]);
  const addsUp = higher.path[0] === 'strategies' || higher.path[0] === 'interceptors';
  return overlap && (!addsUp || higher.value === null);
}

/** Puts statements together as one object. */
export function assemble(statements: readonly Statement[], depth = 0): Record<string, unknown> {
  const byKey = new Map<string, Statement[]>();
  for (const { path } of inOrderOfKeys(statements, depth)) byKey.set(path[depth]!, []);
  for (const statement of statements) byKey.get(statement.path[depth]!)!.push(statement);
  return Object.fromEntries(
    [...byKey].map(([key, under]) => {
      const { path, value } = under.at(-1)!;
      return [key, path.length === depth + 1 ? value : assemble(under, depth + 1)];
    }),
  );
}

/** The first prefix that fits a route is used, so those of a higher layer must come first. */
function inOrderOfKeys(statements: readonly Statement[], depth: number): readonly Statement[] {
  if (depth !== 1 || statements[0]?.path[0] !== 'prefixes') return statements;
  const highestFirst = [...new Set(statements.map(({ origin }) => origin))].reverse();
  return highestFirst.flatMap((layer) => statements.filter(({ origin }) => origin === layer));
}
