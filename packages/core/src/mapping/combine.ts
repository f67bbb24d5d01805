/*
 * From what a user writes to what the table keeps.
 *
 * A *mapping* says which requests a route takes: a path, and conditions such as a method. A *group*
 * is a mapping that routes and other groups are added inside. Joining the two gives a *full
 * mapping*, in which every field has been checked and has one spelling.
 *
 * A full mapping is never changed, so a group's can be shared by all that is inside it.
 */
import { addUp, type ConditionField } from '../conditions/rule';
import { RULES } from '../conditions/rules';
import { asList, checkField, isRecord } from '../errors/check';
import { BestmatchError } from '../errors/error';
import { listOf, quote } from '../errors/text';
import { checkDeprecation } from '../options/deprecation';
import type { Settings } from '../options/settings';
import { join } from '../pattern/join';
import { parse } from '../pattern/parse';
import type { FullMapping } from '../types/mapping';
import { joinProfiles, profileHolds } from './profile';

const NONE: readonly never[] = Object.freeze([]);

/** The keys that a user may write in a mapping. */
export const MAPPING_FIELDS: readonly string[] = [
  'path',
  ...RULES.map(({ field }) => field),
  'deprecated',
  'profile',
  'order',
  'name',
  'tags',
  'meta',
  'ignoreConflicts',
  'openapi',
  'syntax',
];

/** The group that every route is in. */
export const ROOT: FullMapping = {
  path: [''],
  method: NONE,
  host: NONE,
  query: NONE,
  headers: NONE,
  consumes: NONE,
  produces: NONE,
  version: undefined,
  conditions: NONE,
  profile: undefined,
  order: 0,
  name: undefined,
  tags: NONE,
  meta: Object.freeze({}),
  syntax: undefined,
};

/** Checks that a mapping has only known fields. A bare path stands for `{ path }`. */
export function checkMapping(given: unknown): Record<string, unknown> {
  if (typeof given === 'string' || Array.isArray(given) || given instanceof RegExp)
    return { path: given };
  if (isRecord(given)) return checkField.object('', given, MAPPING_FIELDS, adviceForField);
  const message = `A mapping cannot be ${quote(given)}. Write one such as { method: 'GET', path: '/users/{id}' }.`;
  throw new BestmatchError('BESTMATCH_INVALID_MAPPING', message);
}

/** Checks the fields of a mapping, and joins them with a group's. The caller joins the paths. */
export function combine(
  outer: FullMapping,
  inner: Record<string, unknown>,
  path: readonly string[],
  settings: Settings,
): FullMapping {
  const mapping: { -readonly [Field in keyof FullMapping]: FullMapping[Field] } = {
    ...outer,
    path,
    name: undefined,
  };
  for (const rule of RULES) {
    const { field } = rule;
    if (inner[field] === undefined) continue;
    const written = field === 'version' ? [inner[field]] : asList(inner[field]);
    const items = [...new Set(written.map((item) => rule.check(item, settings)))];
    const combined = rule.combine(asList<unknown>(outer[field]), items);
    (mapping as Record<ConditionField, unknown>)[field] =
      field === 'version' ? combined[0] : combined;
  }

  const { deprecated, profile, order, name, tags, meta, ignoreConflicts, openapi, syntax } = inner;
  if (deprecated !== undefined)
    mapping.deprecated = checkDeprecation(checkField, 'deprecated', deprecated);
  if (profile !== undefined) {
    const choices = checkField.texts('profile', profile, 'dev');
    for (const choice of choices) profileHolds(choice, settings.profiles);
    mapping.profile = joinProfiles(
      [...asList(outer.profile), ...asList(joinProfiles(choices, '|'))],
      '&',
    );
  }
  if (order !== undefined) {
    if (!Number.isFinite(order))
      checkField.fail('order', order, 'Write a number, such as -1 or 10.');
    mapping.order = order as number;
  }
  if (name !== undefined) mapping.name = checkField.text('name', name, 'showUser');
  if (tags !== undefined) mapping.tags = addUp(outer.tags, checkField.texts('tags', tags, 'rest'));
  if (meta !== undefined) mapping.meta = mergeMeta(outer.meta, meta);
  if (ignoreConflicts !== undefined)
    mapping.ignoreConflicts = checkField.choice('ignoreConflicts', ignoreConflicts, [true, false]);
  if (outer.hasOwnOpenApi || isRecord(openapi)) mapping.hasOwnOpenApi = isRecord(openapi);
  if (openapi === false) mapping.hiddenFromOpenApi = true;
  else if (isRecord(openapi)) mapping.openapi = [...asList(outer.openapi), openapi];
  else if (openapi !== undefined)
    checkField.fail('openapi', openapi, 'Write an object, or false to leave the route out.');
  if (syntax !== undefined)
    mapping.syntax = checkField.choice('syntax', syntax, ['auto', 'ant', 'host']);
  return mapping;
}

/**
 * An inner key replaces the group's, unless its value is `undefined`. The result is frozen because
 * routes and requests share it: a handler must not be able to change what a guard reads.
 */
function mergeMeta(outer: FullMapping['meta'], inner: unknown): FullMapping['meta'] {
  if (!isRecord(inner))
    checkField.fail('meta', inner, "Write an object such as { scope: 'read' }.");
  const given = Object.entries(inner).filter(([, value]) => value !== undefined);
  // Spreading defines keys and does not assign them, so `__proto__` stays a key like any other.
  return Object.freeze({ ...outer, ...Object.fromEntries(given) });
}

/** Joins a group with the group around it. A group's paths are always in our grammar. */
export function combineGroup(
  outer: FullMapping,
  given: unknown = {},
  settings: Settings,
): FullMapping {
  const inner = checkMapping(given);
  const own = asList(inner.path).map(checkPath);
  const paths = outer.path.flatMap((head) =>
    (own.length > 0 ? own : ['']).map((tail) => joinPaths(head, tail)),
  );
  return combine(
    outer,
    inner,
    paths.map((path) => parse(path, settings.grammar).source),
    settings,
  );
}

export function checkPath(path: unknown): string {
  if (typeof path === 'string') return path;
  return checkField.fail('path', path, "Write a pattern such as '/users/{id}', or a list of them.");
}

/** An inner `''` or `'/'` gives the outer path itself. */
export function joinPaths(outer: string, inner: string): string {
  return outer !== '' && inner === '/' ? outer : join(outer, inner);
}

function adviceForField(): string {
  return `Write ${listOf(MAPPING_FIELDS)}. Your own data goes under meta.`;
}
