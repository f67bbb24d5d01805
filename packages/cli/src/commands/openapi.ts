import { BestmatchError, toOpenApi, type OpenApiDocument, type RouteTableView } from 'bestmatch';
import { joinDocuments, quote } from '#core/tooling';
import type { Routing } from '../load/routing';
import type { Report } from '../job/report';
import type { Job } from '../job/job';
import { toJson } from '../text/json';

export function openapi({ tables }: Routing, { apiVersion, title }: Job): Report {
  // An app may have a versioned router beside others, which serve every version alike.
  const isVersioned = (table: RouteTableView): boolean =>
    table.routes().some(({ mapping }) => mapping.version !== undefined);
  const hasVersions = tables.some(({ table }) => isVersioned(table));
  const describe = (table: RouteTableView): OpenApiDocument => {
    const version = hasVersions && !isVersioned(table) ? undefined : apiVersion;
    try {
      return toOpenApi(table, { version, info: title === undefined ? {} : { title } });
    } catch (error) {
      if (!(error instanceof BestmatchError && error.key === 'version')) throw error;
      throw new Error(`--api-version: ${error.message}`, { cause: error });
    }
  };
  const parts = tables.map(({ table, mount }) => ({ table, mount, document: describe(table) }));
  const { info } = (parts.find(({ table }) => isVersioned(table)) ?? parts[0]!).document;
  const document = joinDocuments(info, parts);
  const notes = (document['x-bestmatch-omitted'] ?? []).map(
    ({ method, pattern, reason }) =>
      `Left out ${[method.join(','), quote(pattern)].join(' ').trim()}. ${reason}`,
  );
  return { output: toJson(document), notes, exitCode: 0 };
}
