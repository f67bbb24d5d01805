import { BestmatchError, toOpenApi, type OpenApiDocument } from 'bestmatch';
import { quote } from '#core/tooling';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { toJson } from '../text/json';

export function openapi(routing: Routing, job: Job): Report {
  const document = describe(routing, job);
  const omissions = (document['x-bestmatch-omitted'] ?? []).map(
    ({ method, pattern, reason }) =>
      `Left out ${[method.join(','), quote(pattern)].join(' ').trim()}. ${reason}`,
  );
  return { output: toJson(document), notes: [...omissions, ...routing.app.unknown], exitCode: 0 };
}

function describe({ table }: Routing, { apiVersion, title }: Job): OpenApiDocument {
  try {
    return toOpenApi(table!, { version: apiVersion, info: title === undefined ? {} : { title } });
  } catch (error) {
    if (!(error instanceof BestmatchError && error.key === 'version')) throw error;
    throw new Error(`--api-version: ${error.message}`, { cause: error });
  }
}
