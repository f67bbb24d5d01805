import type { Settings, TableRoute } from '#core/adapter';
import type { BodyParsers, Context } from '../framework/router';

/**
 * Makes a route parse its `+json` types with the app's parser for `application/json`. These are the
 * types in its `consumes`, and the versioned media types. If the app has a parser for such a type,
 * that parser is used.
 */
export function parseJsonTypes(context: Context, route: TableRoute, settings: Settings): void {
  const consumed = route.mapping.consumes.map(essenceOf).filter(isJsonType);
  const versioned = (settings.versioning?.mediaTypes ?? []).filter(({ suffix }) =>
    suffix.endsWith('+json'),
  );
  if (consumed.length === 0 && versioned.length === 0) return;

  const isAskedFor = (type: string): boolean =>
    consumed.some((own) => own === type || own.includes('*')) ||
    versioned.some(({ prefix, suffix }) => type.startsWith(prefix) && type.endsWith(suffix));
  const parsers = context.contentTypeParser;
  const getParser: BodyParsers['getParser'] = (contentType) => {
    const type = essenceOf(String(contentType));
    const isJson = isJsonType(type) && isAskedFor(type) && isValidated(type, context);
    return (
      parsers.getParser(contentType) ?? (isJson ? parsers.getParser('application/json') : undefined)
    );
  };
  context.contentTypeParser = Object.create(parsers, { getParser: { value: getParser } });
}

/**
 * False if the body's schema goes by content type and lacks this one. Fastify would then let the
 * body through unchecked.
 */
function isValidated(type: string, { schema }: Context): boolean {
  const byType = (schema as { body?: { content?: object } } | undefined)?.body?.content;
  return byType === undefined || type in byType;
}

function isJsonType(type: string): boolean {
  return type.endsWith('+json') && !type.startsWith('!');
}

/** A media type without its parameters. */
export function essenceOf(type: string): string {
  return type.split(';', 1)[0]!.trim().toLowerCase();
}
