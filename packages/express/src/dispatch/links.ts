import { buildUrl, linkUnder, type Engine } from '#core/adapter';
import { findNamedRoute } from '../inspect/table-of';
import { rootOf } from '../walk/way';
import type { Frame } from './frame';

/** `req.urlFor`. It looks in the request's own router, in those around it, and then in the whole app. */
export function linkFrom(frame: Frame, name: string, params: unknown, query: unknown): string {
  const { req, registry } = frame;
  const build = (base: string, engine: Engine<unknown>, values: unknown): string =>
    linkUnder(linkPrefixIn(frame) + base, buildUrl(engine, name, values, query, req.routeMatch));

  for (let one: Frame | undefined = frame; one; one = one.outer) {
    const { engine, settings } = one.registry;
    const base = settings.alwaysUseFullPath ? '' : one.base.sent;
    if (engine.named.has(name)) return build(base, engine, params);
  }
  const source = { registry, base: frame.base.sent, request: req };
  const found = findNamedRoute(rootOf(req), name, params, source);
  if (found) return build(found.base, found.table.engine, found.params);
  // No router has the name, and the table has the error for that.
  return build('', registry.engine, params);
}

/** The nearest router that has the option gives the prefix. */
export function linkPrefixIn(frame: Frame | undefined): string {
  if (!frame) return '';
  return frame.registry.settings.linkPrefix?.(frame.req) ?? linkPrefixIn(frame.outer);
}
