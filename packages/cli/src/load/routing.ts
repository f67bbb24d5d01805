import { Server } from 'node:net';
import type { AppTable, RouteRequest, RouteTableView } from 'bestmatch';
import { conflictsIn, DESCRIBE_API, explainApp, WHOLE_APP, wholeAppOf } from '#core/tooling';
import type { MountedConflict, MountedExplanation, WholeApp } from '#core/tooling';
import { stackOf, tableOf } from '#express/tooling';
import { bySymbol } from '#fastify/tooling';

/** The routes of a table, a router or an app. Only Express can have several tables. */
export interface Routing {
  /** The table as users see it. `undefined` for a Fastify app without the plugin. */
  readonly table: RouteTableView | AppTable | undefined;
  readonly isExpress: boolean;
  readonly app: WholeApp;
  explain(request: RouteRequest): MountedExplanation;
  conflicts(): MountedConflict[];
}

interface FastifyApp {
  readonly routeTable?: RouteTableView;
  ready(): Promise<unknown>;
}

const NO_APP: WholeApp = { tables: [], routes: [], unknown: [] };

/** The routing of an exported value, if it is a table, a router, an app or an app's server. */
export async function routingOf(value: unknown): Promise<Routing | undefined> {
  if (Object(value) !== value) return undefined;
  if (value instanceof Server) return routingOf(value.listeners('request')[0]);
  if (DESCRIBE_API in (value as object)) {
    return 'match' in (value as object)
      ? ofOneTable(value as RouteTableView)
      : ofApp(value as AppTable);
  }
  if (isFastify(value)) {
    await value.ready();
    const table = tableOfScope(value);
    return table ? ofOneTable(table) : ofApp(undefined);
  }
  if (typeof value !== 'function' || !stackOf(value)) return undefined;
  return ofApp(tableOf(value as () => unknown));
}

export function usesBestmatch(routing: Routing | undefined): boolean {
  return routing?.app.tables.some(({ isNative }) => !isNative) ?? false;
}

function ofApp(table: AppTable | undefined): Routing {
  return {
    table,
    isExpress: true,
    get app() {
      return wholeAppOf(table) ?? NO_APP;
    },
    explain(request) {
      return explainApp(this.app, request);
    },
    conflicts() {
      return conflictsIn(this.app);
    },
  };
}

/**
 * Calls the table's own methods, since it may come from a copy of bestmatch in the app's bundle.
 */
function ofOneTable(table: RouteTableView): Routing {
  const describe = bySymbol<() => WholeApp>(table, WHOLE_APP.description!);
  if (!describe)
    throw new Error('Its table is from an earlier bestmatch. Run the command of that one');
  return {
    table,
    isExpress: false,
    get app() {
      return describe();
    },
    explain: (request) => explainApp(describe(), request, () => table.explain(request)),
    conflicts() {
      const only = describe().tables[0]!;
      return table.conflicts().map((conflict) => ({ conflict, table: only }));
    },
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
