import { openApiPath, piecesOf, type Pattern, type Piece, type TableRoute } from '#core/adapter';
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
  const { source, pattern, native } = route.patterns[0]!;
  if (native?.source === source) options.url = source;
  else
    options.url =
      openApiPath(pattern)?.replaceAll(':', '::') ?? (native ? source : withoutRegexes(pattern));
}

/** A pattern that OpenAPI cannot express, as Fastify's own wildcard routes are listed. */
function withoutRegexes({ segments }: Pattern): string {
  const spell = (piece: Piece): string => {
    if (piece.kind === 'literal') return piece.text.replaceAll(':', '::');
    return piece.kind === 'variable' ? `{${piece.name}}` : '*';
  };
  return segments
    .map((segment) => {
      if (segment.kind !== 'double-star') return `/${piecesOf(segment).map(spell).join('')}`;
      return segment.name === undefined ? '/*' : `/{${segment.name}}`;
    })
    .join('');
}
