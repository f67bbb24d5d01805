import { BestmatchError, quote } from '#core/adapter';
import { appTableOf, baseUnder, findLinkTarget, type LinkTarget } from '#core/stack';
import type { AppTable, RouteRequest } from 'bestmatch';
import { stackOf } from '../framework/apps';
import type { Registry } from '../routes/registry';
import { describeApp, tablesIn } from './whole-app';

/**
 * The routes of an app or a router, and of all that is mounted in it, with their full paths.
 *
 * @example
 * app.use('/orgs/:org', router().get({ path: '/teams/{id}', name: 'team' }, showTeam));
 * tableOf(app).url('team', { org: 'acme', id: 7 }); // '/orgs/acme/teams/7'
 */
export function tableOf(app: (...args: never[]) => unknown): AppTable {
  if (typeof app === 'function' && stackOf(app)) return appTableOf(() => describeApp(app));
  const message = `tableOf needs an Express app or router, not ${quote(app)}. Give it the result of express().`;
  throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
}

/** The router in which a request asks for a link, and the start of the path that led there. */
export interface LinkSource {
  readonly registry: Registry;
  readonly base: string;
  readonly request: RouteRequest;
}

/** For `req.urlFor`: the nearest router of an app that has a named route, and the way to it. */
export function findNamedRoute(
  app: unknown,
  name: string,
  params: unknown,
  { registry, base, request }: LinkSource,
): LinkTarget | undefined {
  const tables = tablesIn(app);
  // A router may be mounted several times. The request's path says under which mount it is.
  const table = tables.find(
    ({ engine, mount }) => engine === registry.engine && baseUnder(mount, base, request) === base,
  );
  return findLinkTarget(tables, name, params, table && { table, base });
}
