import { METHODS } from 'node:http';
import {
  asList,
  BestmatchError,
  checkField,
  isRecord,
  quote,
  takesMethod,
  type TableRoute,
} from '#core/adapter';
import type { Scope } from '#core/stack';
import { addHandlers } from '../framework/layers';
import type { Handle, Layer } from '../framework/router-package';
import { shownPath, type Endpoint, type Registry } from './registry';

export const VERBS: readonly string[] = [...METHODS.map((name) => name.toLowerCase()), 'all'];

/** Flattens nested lists of handlers, and checks them. Its messages start as Express's do. */
export function checkHandlers(verb: string, given: readonly unknown[]): unknown[] {
  const handlers = given.flat(Infinity);
  const stray = handlers.findIndex((handler) => typeof handler !== 'function');
  if (handlers.length > 0 && stray < 0) return handlers;
  const fault =
    stray < 0
      ? `is required: ${verb}() needs a handler`
      : `must be a function: ${verb}() cannot take ${quote(handlers[stray])} as a handler`;
  const advice =
    verb !== 'use' && isRecord(handlers[stray])
      ? `A mapping goes in place of the path: ${verb}({ path: '/a', … }, handler).`
      : "Pass a function such as (req, res) => res.send('ok').";
  const message = `argument handler ${fault}. ${advice}`;
  throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
}

/** What `route()` gives: one path, and handlers for any of its methods. */
export class RouteChain {
  readonly #registry: Registry;
  readonly #given: unknown;
  readonly #mapping: Record<string, unknown>;
  readonly #endpoint: Endpoint;
  /** The table's route for each verb that has been called. */
  readonly #routes = new Map<string, TableRoute<Endpoint>>();
  #plainAll: Layer | undefined;

  constructor(registry: Registry, scope: Scope, given: unknown, checksPaths: boolean) {
    this.#registry = registry;
    this.#given = given;
    this.#mapping = scope.readMapping(given, checksPaths);
    const onRemove = (route: TableRoute<Endpoint>): void => this.#remove(route);
    this.#endpoint = { position: registry.nextPosition(), scope, layer: undefined, onRemove };
  }

  static {
    for (const verb of VERBS) {
      Object.defineProperty(this.prototype, verb, {
        writable: true,
        configurable: true,
        value(this: RouteChain, ...handlers: unknown[]) {
          return this.add(verb, handlers);
        },
      });
    }
  }

  get path(): unknown {
    return this.#endpoint.layer?.route!.path ?? this.#mapping.path;
  }

  get stack(): readonly Layer[] {
    return this.#endpoint.layer?.route!.stack ?? [];
  }

  get methods(): Record<string, boolean | undefined> {
    return this.#endpoint.layer?.route!.methods ?? {};
  }

  add(verb: string, given: readonly unknown[]): this {
    const handlers = checkHandlers(verb, given);
    const isPlainAll = verb === 'all' && !isRecord(this.#given);
    const verbs = isPlainAll ? this.#addPlainAll(handlers) : this.#addRoute(verb);
    for (const one of verbs) addHandlers(this.#endpoint.layer!.route!, one, handlers);
    return this;
  }

  #addPlainAll(handlers: readonly unknown[]): readonly string[] {
    this.#plainAll ??= this.#registry.addPlainAll(this.#endpoint, this.#given);
    if (!this.#plainAll) return [];
    // In `.get(show).all(refuse)`, the `all` comes after GET's handlers, so it must not run before
    // them as middleware.
    const served = [...this.#routes.values()].flatMap(({ mapping }) => mapping.method);
    const unlessServed: Handle = ({ method }, _res, next) =>
      next(takesMethod(served, method) ? 'route' : undefined);
    const all = served.length > 0 ? [unlessServed, ...handlers] : handlers;
    addHandlers(this.#plainAll.route!, 'all', all);
    this.#endpoint.layer ??= this.#registry.addLayer(this.#endpoint, this.#plainAll.route!.path);
    return ['all'];
  }

  /** Gives the verbs that the handlers are for. A group may have added some. */
  #addRoute(verb: string): readonly string[] {
    const route = this.#routes.get(verb) ?? this.#rank(verb);
    if (!route) return [];
    this.#routes.set(verb, route);
    return verb === 'all' ? [verb] : route.mapping.method.map((name) => name.toLowerCase());
  }

  #rank(verb: string): TableRoute<Endpoint> | undefined {
    const mapping = { ...this.#mapping };
    if (verb !== 'all') mapping.method = methodFor(verb, mapping.method);
    else if (mapping.method === undefined) delete mapping.method;
    // A name stands for a URL, which all the methods share.
    if (this.#routes.size > 0) delete mapping.name;

    const route = this.#registry.addRoute(this.#endpoint, mapping);
    const path = route && shownPath(route.mapping.path, mapping.path);
    if (route) this.#endpoint.layer ??= this.#registry.addLayer(this.#endpoint, path);
    return route;
  }

  /**
   * Removes one route. The chain's other handlers get a new layer, so that requests under way
   * finish with the old one.
   */
  #remove(removed: TableRoute<Endpoint>): void {
    const { router } = this.#registry;
    const old = this.#endpoint.layer!;
    for (const [verb, route] of this.#routes) if (route === removed) this.#routes.delete(verb);
    const left = [...this.#routes.keys()].flatMap((verb) => this.#addRoute(verb));
    if (this.#plainAll) left.push('all');

    const at = router.stack.indexOf(old);
    const layer =
      left.length > 0 ? this.#registry.addLayer(this.#endpoint, old.rawPath) : undefined;
    const added = layer ? [router.stack.pop()!] : [];
    if (at >= 0) router.stack.splice(at, 1, ...added);
    for (const { method = 'all', handle } of old.route!.stack) {
      if (left.includes(method)) addHandlers(layer!.route!, method, [handle]);
    }
    this.#endpoint.layer = layer;
  }
}

function methodFor(verb: string, stated: unknown): string {
  const method = verb.toUpperCase();
  const other = asList(stated).find((name) => String(name).toUpperCase() !== method);
  if (other !== undefined) {
    checkField.fail('method', other, `${verb}() means ${method}. Leave it out, or call all().`);
  }
  return method;
}
