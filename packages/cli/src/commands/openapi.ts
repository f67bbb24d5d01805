import { BestmatchError, toOpenApi, type OpenApiDocument } from 'bestmatch';
import { quote } from '#core/tooling';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { toJson } from '../text/json';

const FLAGS = new Map<string | undefined, string>([
  ['version', '--api-version'],
  ['versionInPath', '--version-in-path'],
]);

export function openapi(routing: Routing, job: Job): Report {
  const document = describe(routing, job);
  const omissions = (document['x-bestmatch-omitted'] ?? []).map(
    ({ method, pattern, reason }) =>
      `Left out ${[method.join(','), quote(pattern)].join(' ').trim()}. ${reason}`,
  );
  return { output: toJson(document), notes: [...omissions, ...routing.app.unknown], exitCode: 0 };
}

function describe({ table }: Routing, job: Job): OpenApiDocument {
  const { apiVersion, title, servers, tags, versionInPath } = job;
  try {
    return toOpenApi(table!, {
      version: apiVersion,
      info: title === undefined ? {} : { title },
      servers: servers.map((url) => ({ url })),
      filter: ({ mapping }) => tags.length === 0 || tags.some((tag) => mapping.tags.includes(tag)),
      versionInPath,
    });
  } catch (error) {
    const flag = error instanceof BestmatchError && FLAGS.get(error.key);
    if (!flag) throw error;
    throw new Error(`${flag}: ${error.message}`, { cause: error });
  }
}
