import { hostRule } from '../../conditions/host';
import { versionVariables } from '../../options/version-source';
import { pathTemplate } from '../../path/print';
import type { Pattern } from '../../pattern/pattern';
import { piecesOf } from '../../pattern/segment';
import { exampleOf } from '../../analysis/examples/paths';
import type { Server } from './document';
import type { OperationRoute } from './operation-routes';

/** A server's URL up to its path. The scheme may be a variable, or be left out. */
const ORIGIN = /^(?:[^/]*:)?\/\/[^/]*/;

/**
 * The servers of an operation whose routes ask for hosts. They replace the document's servers, so
 * each host keeps their paths: `a.example.com` and `https://example.com/api` give
 * `//a.example.com/api`.
 */
export function serversOf(
  routes: readonly OperationRoute[],
  ofDocument: readonly Server[],
): Server[] {
  const hosts = routes.map(({ route }) => route.conditions.of(hostRule));
  if (hosts.every((own) => !own)) return [];
  const bases = ofDocument.length > 0 ? ofDocument : [{ url: '/' }];
  const servers = [
    ...(hosts.includes(undefined) ? bases : []),
    ...routes.flatMap((one, i) =>
      (hosts[i] ?? []).flatMap((host) => bases.flatMap((base) => at(host, base, one))),
    ),
  ];
  return [...new Map(servers.map((server) => [server.url, server])).values()];
}

/**
 * The server for one host, or none if the host has a wildcard. Its URL has no scheme, so clients
 * use that of the document.
 */
function at(host: Pattern, base: Server, { table, version }: OperationRoute): Server[] {
  const { text, hasWildcards } = pathTemplate(host);
  if (hasWildcards) return [];
  const path = base.url.replace(ORIGIN, '').replace(/^(?!\/)/, '/');
  const url = `//${text.slice(1).replaceAll('/', '.')}${path.replace(/\/$/, '')}`;
  const sample = exampleOf(host);
  const holders = versionVariables(table.engine.settings.versioning?.sources ?? []);
  const versionIn = (name: string): string | undefined =>
    holders.includes(name) ? version?.text : undefined;
  const variables = [
    ...host.segments.flatMap((segment, i) => {
      const example = segment.kind === 'variable' ? sample?.[i] : undefined;
      return piecesOf(segment).flatMap((piece) =>
        piece.kind === 'variable'
          ? [[piece.name, { default: versionIn(piece.name) ?? example ?? piece.name }] as const]
          : [],
      );
    }),
    ...Object.entries(base.variables ?? {}).filter(([name]) => path.includes(`{${name}}`)),
  ];
  return [{ url, ...(variables.length > 0 && { variables: Object.fromEntries(variables) }) }];
}
