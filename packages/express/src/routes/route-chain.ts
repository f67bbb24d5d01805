import { METHODS } from 'node:http';
import { asList, BestmatchError, checkField, checkMapping, isRecord, quote } from '#core/adapter';
import { addHandlers, addRouteLayer } from '../host/layers';
import type { Handle, Layer } from '../host/router-package';
import { shownPath, type Registry } from './registry';
import type { Scope } from './scope';
import type { Endpoint } from './stops';

export const VERBS: readonly string[] = [...METHODS.map((name) => name.toLowerCase()), 'all'];

/** Flattens nested lists of handlers, and checks them before anything is added. */
export function checkHandlers(verb: string, given: readonly unknown[]): unknown[] {
  const handlers = given.flat(Infinity);
  const stray = handlers.findIndex((handler) => typeof handler !== 'function');
  if (handlers.length > 0 && stray < 0) return handlers;
  const fault =
    stray < 0 ? 'needs a handler' : `cannot take ${quote(handlers[stray])} as a handler`;
  const message = `${verb}() ${fault}. Pass a function such as (req, res) => res.send('ok').`;
  throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
}

/** What `route()` gives: one path, and handlers for any of its methods. */
export class RouteChain {
  readonly #registry: Registry;
  readonly #given: unknown;
  readonly #mapping: Record<string, unknown>;
  readonly #endpoint: Endpoint;
  /** For each verb that the table has been told of, the verbs whose requests that gave it. */
  readonly #served = new Map<string, readonly string[]>();
  #plainAll: Layer | undefined;

  constructor(registry: Registry, scope: Scope, given: unknown) {
    this.#registry = registry;
    this.#given = given;
    this.#mapping = checkMapping(given);
    this.#endpoint = registry.reserve(scope);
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

  add(verb: string, given: readonly unknown[]): this {
    const handlers = checkHandlers(verb, given);
    const isPlainAll = verb === 'all' && !isRecord(this.#given);
    const served = isPlainAll ? this.#addPlainAll(handlers) : this.#rank(verb);
    for (const one of served) addHandlers(this.#endpoint.layer!.route!, one, handlers);
    return this;
  }

  #addPlainAll(handlers: readonly unknown[]): readonly string[] {
    this.#plainAll ??= this.#registry.addPlainAll(this.#endpoint, this.#given);
    if (!this.#plainAll) return [];
    // After a verb's handlers, as in `.get(show).all(refuse)`, these guard nothing for that verb.
    const verbs = [...this.#served.values()].flat();
    const unlessServed: Handle = ({ method }, _res, next) => {
      const verb = method.toLowerCase();
      next(
        verbs.includes(verb) || (verb === 'head' && verbs.includes('get')) ? 'route' : undefined,
      );
    };
    const all = verbs.length > 0 ? [unlessServed, ...handlers] : handlers;
    addHandlers(this.#plainAll.route!, 'all', all);
    this.#endpoint.layer ??= addRouteLayer(this.#registry.host, this.#plainAll.route!.path);
    return ['all'];
  }

  #rank(verb: string): readonly string[] {
    const known = this.#served.get(verb);
    if (known) return known;
    const mapping = { ...this.#mapping };
    if (verb !== 'all') mapping.method = methodFor(verb, mapping.method);
    else if (mapping.method === undefined) delete mapping.method;
    // A name stands for a URL, which all the methods share.
    if (this.#served.size > 0) delete mapping.name;

    const route = this.#registry.addRanked(this.#endpoint, mapping);
    if (!route) return [];
    const { path, method } = route.mapping;
    this.#endpoint.layer ??= addRouteLayer(this.#registry.host, shownPath(path, mapping.path));
    // A group may have added methods.
    const served = verb === 'all' ? [verb] : method.map((name) => name.toLowerCase());
    this.#served.set(verb, served);
    return served;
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
