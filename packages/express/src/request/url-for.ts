import { escapeStrays } from '#core/adapter';
import type { Request } from '../framework/router-package';
import type { Registry } from '../routes/registry';
import { baseOf } from './record';

/** `req.urlFor` inside a router. A name that it lacks is left to the router around it. */
export function urlForIn({ settings, engine, table }: Registry, req: Request): Request['urlFor'] {
  const base = settings.alwaysUseFullPath ? '' : baseOf(req);
  const outer = req.urlFor;
  return (name, params, query) =>
    outer && !engine.named.has(name)
      ? outer(name, params, query)
      : linkUnder(base, table.url(name, params, query));
}

/** One leading slash and no backslash, so that a mount path cannot name another origin. */
export function linkUnder(base: string, url: string): string {
  return (escapeStrays(base) + url).replace(/^\/+/, '/');
}
