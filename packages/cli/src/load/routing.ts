import { Server } from 'node:net';
import type { RouteRequest, RouteTableView } from 'bestmatch';
import { DESCRIBE_API } from '#core/tooling';
import { bySymbol } from '#fastify/tooling';
import {
  destinationOf,
  stackOf,
  tablesIn,
  type Destination,
  type MountedTable,
} from '#express/tooling';

/** The routes of a table, a router or an app. Only Express can have several tables. */
export interface Routing {
  readonly tables: readonly MountedTable[];
  destinationOf(request: RouteRequest): Destination;
}

interface FastifyApp {
  readonly routeTable?: RouteTableView;
  ready(): Promise<unknown>;
}

/** What an exported value routes with, if it is a table, a router, an app or an app's server. */
export async function routingOf(value: unknown): Promise<Routing | undefined> {
  if (Object(value) !== value) return undefined;
  if (value instanceof Server) return routingOf(value.listeners('request')[0]);
  if (DESCRIBE_API in (value as object)) return alone(value as RouteTableView);
  if (isFastify(value)) {
    await value.ready();
    return alone(tableOfScope(value));
  }
  if (typeof value !== 'function' || !stackOf(value)) return undefined;
  return { tables: tablesIn(value), destinationOf: (request) => destinationOf(value, request) };
}

function alone(table: RouteTableView | undefined): Routing {
  return {
    tables: table ? [{ table, mount: '' }] : [],
    destinationOf: (request) => ({ at: table && { table, base: '', request }, hostRoutes: [] }),
  };
}

function isFastify(value: unknown): value is FastifyApp {
  const { ready, addHook } = value as Record<string, unknown>;
  return typeof ready === 'function' && typeof addHook === 'function';
}

/** The plugin may have been registered in an inner scope, whose decorators the app lacks. */
function tableOfScope(scope: FastifyApp): RouteTableView | undefined {
  const children = bySymbol<FastifyApp[]>(scope, 'fastify.children') ?? [];
  return scope.routeTable ?? children.map(tableOfScope).find(Boolean);
}
