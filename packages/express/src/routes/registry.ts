import type { RouteTableView } from 'bestmatch';
import {
  asList,
  checkField,
  checkMapping,
  combine,
  Engine,
  variantsOf,
  readOwnPaths,
  ROOT,
  toRoutePattern,
  viewOf,
  type Variant,
  type NativePathReader,
  type Outcome,
  type RouteRequest,
  type Settings,
  type TableRoute,
} from '#core/adapter';
import { isApp, stackOf } from '../host/apps';
import { addRouteLayer, addUseLayer } from '../host/layers';
import { Router, type HostOptions, type HostRouter, type Layer } from '../host/router-package';
import { HostSyntax } from './host-syntax';
import { MountPath } from './mount-path';
import { Scope } from './scope';
import type { Endpoint, Middleware, Reach } from './stops';

const registries = new WeakMap<object, Registry>();

/** Found through `table`, which a tracer's wrapper around a router passes on. */
export function registryOf(handle: unknown): Registry | undefined {
  return registries.get((handle as { table: object }).table);
}

/** Everything that has been added to one router. */
export class Registry {
  readonly engine: Engine<Endpoint>;
  readonly table: RouteTableView;
  readonly root: Scope;
  /** By position. */
  readonly middleware: Middleware[] = [];
  /** Of the last ranked route. A near miss is raised there. */
  lastPosition = -1;
  hasParamCallbacks = false;
  onChange: () => void = () => {};
  /** The plain `all` routes. They are not ranked, but a match here gives the canonical URL. */
  private plainAlls: Engine<undefined> | undefined = undefined;
  private readonly syntax: HostSyntax;
  private readonly readPath: NativePathReader;
  private positions = 0;

  constructor(
    readonly settings: Settings,
    readonly host: HostRouter,
    options: HostOptions,
  ) {
    this.syntax = new HostSyntax(options);
    this.readPath = (path, syntax) => this.syntax.readRoute(path, syntax);
    this.engine = new Engine(settings, { readPath: this.readPath, chainsDuplicates: true });
    this.table = viewOf(this.engine);
    this.root = new Scope(settings);
    registries.set(this.table, this);
  }

  addGroup(outer: Scope, mapping: unknown): Scope {
    return new Scope(this.settings, this.engine.group(mapping, outer.mapping), outer);
  }

  /** Throws if a mapping's paths cannot be read, for a route that has no method yet. */
  checkPaths(scope: Scope, given: unknown): void {
    const { settings } = this;
    const mapping = checkMapping(given);
    const { syntax = scope.syntax } = combine(scope.mapping, mapping, [], settings);
    for (const own of readOwnPaths(mapping.path, syntax, this.readPath)) {
      for (const outer of scope.mapping.path) toRoutePattern(outer, own, settings);
    }
  }

  /** Takes a place among the middleware, for a route whose methods are still to come. */
  reserve(scope: Scope): Endpoint {
    return { position: this.positions++, scope, layer: undefined };
  }

  addRanked(endpoint: Endpoint, mapping: object): TableRoute<Endpoint> | undefined {
    const options = { group: endpoint.scope.mapping, takesOptions: !('method' in mapping) };
    const route = this.engine.add(mapping, endpoint, options);
    if (route) this.lastPosition = Math.max(this.lastPosition, endpoint.position);
    this.onChange();
    return route;
  }

  /** Gives a layer of its own for the handlers, unless the scope's profile does not hold. */
  addPlainAll(chain: Endpoint, path: unknown): Layer | undefined {
    const { settings } = this;
    const { scope, position } = chain;
    const own = readOwnPaths(checkMapping(path).path, scope.syntax, this.readPath);
    const trailingSlashMatch = settings.trailingSlashMatch !== false;
    // These see the canonical URL, so a suffix is already off.
    const leniency = { suffixPatternMatch: false, trailingSlashMatch };
    const variants = reachOf(scope, (outer): Variant[] =>
      own
        .flatMap((one) => variantsOf(toRoutePattern(outer, one, settings), leniency))
        // As in Express, a wildcard takes a trailing slash before leniency does.
        .sort((a, b) => Number(a.added !== 'nothing') - Number(b.added !== 'nothing')),
    );
    if (!scope.profileHolds) return undefined;

    this.plainAlls ??= new Engine(
      { ...settings, contextPath: '', prefixes: [], trailingSlashMatch },
      { readPath: this.readPath, chainsDuplicates: true },
    );
    const group = { ...ROOT, path: scope.anywhere, syntax: scope.syntax };
    this.plainAlls.add(path, undefined, { group, takesOptions: true });

    const sources = variants.stranger.map(({ written }) => written.source);
    const layer = addRouteLayer(new Router(), shownPath(sources, path));
    const at = this.middleware.findLastIndex((other) => other.position < position) + 1;
    this.middleware.splice(at, 0, { kind: 'all', position, scope, layer, variants, chain });
    this.onChange();
    return layer;
  }

  addUse(scope: Scope, path: unknown, handle: unknown): void {
    const inner = registryOf(handle);
    const written = asList<unknown>(path ?? '/').flat(Infinity);
    if (written.length === 0) checkField.fail('path', path, "Write one such as '/admin'.");
    const own = written.map((one) => {
      if (typeof one !== 'string' && !(one instanceof RegExp)) {
        checkField.fail(
          'path',
          one,
          "Write a pattern such as '/admin'. For conditions, use group.",
        );
      }
      return { text: String(one), read: this.syntax.readMount(one, scope.syntax) };
    });
    const paths = reachOf(scope, (outer) =>
      own.map(({ text, read }) => new MountPath(outer, text, read, this.settings)),
    );
    if (!scope.profileHolds) return;

    const holdsRoutes = isApp(handle) || stackOf(handle) !== undefined;
    const isEverywhere = scope.parent
      ? path === undefined && !holdsRoutes
      : paths.member.every((one) => one.isEverywhere);
    const sources = isEverywhere ? ['/'] : paths.stranger.map(({ source }) => source);
    const layer = addUseLayer(this.host, shownPath(sources, path), handle);
    const stop = { position: this.positions++, scope, layer, inner };
    this.middleware.push(
      isEverywhere ? { kind: 'everywhere', ...stop } : { kind: 'mount', ...stop, paths },
    );
    this.onChange();
  }

  /** What the plain `all` routes say of a request, if there are any. */
  matchPlainAll(request: RouteRequest): Outcome<unknown> | undefined {
    return this.plainAlls?.match(request);
  }
}

function reachOf<Path>(scope: Scope, pathsUnder: (outer: string) => Path[]): Reach<Path> {
  const stranger = scope.home.flatMap(pathsUnder);
  const elsewhere = scope.anywhere.filter((outer) => !scope.home.includes(outer));
  return { stranger, member: [...stranger, ...elsewhere.flatMap(pathsUnder)] };
}

/** For `req.route.path` and tracers: the full patterns, and a lone RegExp as itself. */
export function shownPath(sources: readonly string[], given: unknown): unknown {
  const distinct = [...new Set(sources)];
  if (distinct.length > 1) return distinct;
  return given instanceof RegExp && distinct[0] === String(given) ? given : distinct[0];
}
