/*
 * `@fastify/swagger` keeps each route's options, and reads them when it writes the document. Once
 * Fastify has taken what it needs from them, they are made to say what is really served.
 */
import { pathTemplate, type TableRoute } from '#core/adapter';
import type { RouteOptions } from 'fastify';
import type { Context } from '../framework/router';

export function describeForSwagger(options: RouteOptions, route: TableRoute): void {
  const { source, pattern, native } = route.patterns[0]!;
  if (native?.source === source) options.url = source;
  else {
    const { text, hasWildcards } = pathTemplate(pattern);
    options.url = native && hasWildcards ? source : text.replaceAll(':', '::');
  }
}

export function hideFromSwagger(options: RouteOptions, context: Context): void {
  const schema = { ...options.schema, hide: true };
  options.schema = schema;
  // Fastify compiles the context's schema if the options have one.
  context.schema ??= schema;
}
