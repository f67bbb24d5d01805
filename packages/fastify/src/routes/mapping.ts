import { asList, checkField, usesOurGrammar, type Engine } from '#core/adapter';
import type { Condition, FullMapping } from 'bestmatch';
import type { FastifyInstance } from 'fastify';
import type { Declaration } from './declarations';
import { groupOf } from './groups';

/** How many methods `all` stands for in Fastify 4, which has no `supportedMethods`. */
const FASTIFY_4_METHODS = 18;

/** What a CORS preflight need not meet on a route that lists OPTIONS. */
const CONDITIONS = ['query', 'headers', 'consumes', 'produces', 'version', 'conditions'] as const;

/** The arguments of `Engine.add`. */
interface TableEntry {
  readonly mapping: Record<string, unknown>;
  readonly group: FullMapping | undefined;
  /** The route was added with `all`. */
  readonly takesOptions: boolean;
}

/** A Fastify route in the core's terms. */
export function tableEntryOf(
  { scope, options, passedAs }: Declaration,
  constraints: Condition | undefined,
  engine: Engine<unknown>,
): TableEntry {
  const { url, prefix } = options;
  const given = options.mapping === undefined ? {} : checkField.object('', options.mapping);
  const methods = asList<string>(options.method);
  const takesAll = isAll(methods, scope);
  let group = groupOf(scope);

  // `'/'` under a prefix comes a second time, with the slash. Its other paths and its name went in
  // the first time.
  const isRepeat = passedAs !== undefined;
  const further = isRepeat ? [] : asList(given.path).map((path) => underPrefix(prefix, path));
  let paths = [url, ...further];

  // Read as one text, a prefix in our grammar would change the meaning of `/files/*` beneath it.
  const syntax = given.syntax ?? group?.syntax ?? engine.settings.syntax;
  const outer = prefix.replace(/\/$/, '');
  const isBeneath = (path: string): boolean => path.startsWith(`${outer}/`) && path !== `${outer}/`;
  if (syntax === 'auto' && usesOurGrammar(prefix) && paths.every(isBeneath)) {
    group = engine.group(outer, group);
    paths = paths.map((path) => path.slice(outer.length));
  }

  // In Fastify, constraints count for more than a listed method does. To rank that way here, an
  // `all` route with constraints lists its methods. It does not if it has other conditions, since a
  // preflight skips those on a route that lists OPTIONS.
  const isSet = (field: (typeof CONDITIONS)[number]): boolean =>
    asList(given[field]).length + asList<unknown>(group?.[field]).length > 0;
  const allMethods = constraints && !CONDITIONS.some(isSet) ? methods : undefined;
  const mapping: Record<string, unknown> = {
    ...given,
    path: paths,
    method: takesAll ? (given.method ?? allMethods) : [...methods, ...asList(given.method)],
  };
  if (isRepeat) mapping.name = undefined;
  if (constraints) mapping.conditions = [...asList(given.conditions), constraints];
  return { mapping, group, takesOptions: takesAll };
}

function isAll(methods: readonly string[], scope: FastifyInstance): boolean {
  if (methods.length === 1) return false;
  const supported = scope.supportedMethods as readonly string[] | undefined;
  return new Set(methods).size >= (supported?.length ?? FASTIFY_4_METHODS);
}

function underPrefix(prefix: string, given: unknown): string {
  const path = checkField.text('path', given, '/users/{id}');
  if (prefix === '') return path;
  return path === '/' ? prefix : `${prefix.replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
}
