import type { TableRoute } from '#core/table/route';
import type { RouteOptions } from 'fastify';
import type { Context } from '../host/router';

/**
 * `@fastify/swagger` keeps each route's options, and reads them when it writes the document. Once
 * Fastify has taken what it needs from them, they are made to say what is really served.
 */
export function describeForApiDocs(
  options: RouteOptions,
  context: Context,
  route: TableRoute | undefined,
): void {
  if (!route) {
    options.schema = { ...options.schema, hide: true } as RouteOptions['schema'];
    // Fastify compiles the context's schema if the options have one.
    context.schema ??= options.schema;
    return;
  }
  const { source } = route.patterns[0]!;
  options.url = source;
}
