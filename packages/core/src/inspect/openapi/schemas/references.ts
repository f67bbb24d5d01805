/*
 * Finds what a `$ref` leads to. An `$id` is a URI, relative to that of the schema around it, and so
 * is a `$ref`: inside `http://example.com/user.json`, `address.json#city` means the anchor `city` in
 * `http://example.com/address.json`.
 */
import { isRecord } from '../../../errors/check';
import { decode } from '../../../path/escape';
import { isForeign } from './foreign';
import { HOLDS_NAMED_SCHEMAS } from './keywords';

/** A schema with all that is needed to read its references. */
export interface LocatedSchema {
  readonly schema: unknown;
  /** The URI that its references are relative to. */
  readonly base: string;
  /** The schemas with an `$id` or an anchor in the outermost schema around it, by their URIs. */
  readonly ids: Ids;
  /** The schema's name as a component. It is empty if nothing suggests a name. */
  readonly name: string;
}

export type Ids = ReadonlyMap<string, LocatedSchema>;

/** Stands in for the URI of a schema that has none, so that ids such as `user` can be resolved. */
const NO_BASE = 'local://schemas/';
const HOLDS_DATA = /^(?:enum|const|default|examples?)$/;

/** An outermost schema. A `name` takes the place of the one that its `$id` suggests. */
export function rootOf(schema: unknown, name?: string): LocatedSchema {
  const ids = new Map<string, LocatedSchema>();
  const own = enter({ schema, base: NO_BASE, ids, name: '' }, schema, '');
  const root = { ...own, name: name ?? own.name };
  const visit = (located: LocatedSchema): void => {
    const { schema: part, base } = located;
    if (typeof part !== 'object' || part === null || isForeign(part)) return;
    const { $id, $anchor, $dynamicAnchor } = part as Record<string, unknown>;
    if (!ids.has(`${base}#`)) ids.set(`${base}#`, located);
    for (const anchor of [String($id).split('#')[1], $anchor, $dynamicAnchor]) {
      if (anchor && typeof anchor === 'string') ids.set(`${base}#${anchor}`, located);
    }
    for (const [key, value] of Object.entries(part)) {
      if (HOLDS_NAMED_SCHEMAS.test(key) && isRecord(value)) {
        for (const [inner, one] of Object.entries(value)) visit(enter(located, one, inner));
      } else if (!HOLDS_DATA.test(key)) visit(enter(located, value, key));
    }
  };
  visit(root);
  return root;
}

/** A schema that lies under `key` in another. */
export function enter(outer: LocatedSchema, schema: unknown, key: string): LocatedSchema {
  const { $id } = isRecord(schema) ? schema : { $id: undefined };
  const [id = '', anchor = ''] = typeof $id === 'string' ? $id.split('#') : [];
  if (id === '') return { ...outer, schema, name: nameBelow(outer.name, anchor || key) };
  const name = nameBelow('', id.replace(/^\w+:\/\//, ''));
  return { ...outer, schema, base: uriOf(id, outer.base), name };
}

/** What a reference leads to, in the schema that holds it or else in the shared ones. */
export function resolve(
  ref: string,
  from: LocatedSchema,
  shared: () => Ids,
): LocatedSchema | undefined {
  const [id = '', fragment = ''] = ref.split('#');
  const isPointer = fragment.startsWith('/');
  // Fastify's serializer also finds a shared `user` from inside a schema with a full URI.
  for (const base of id === '' ? [from.base] : [from.base, NO_BASE]) {
    const uri = `${id === '' ? base : uriOf(id, base)}#${isPointer ? '' : fragment}`;
    const found = from.ids.get(uri) ?? (id === '' ? undefined : shared().get(uri));
    if (found) return isPointer ? follow(fragment, found) : found;
  }
  return undefined;
}

/** What a JSON pointer such as `/definitions/pot` leads to. */
export function follow(pointer: string, start: LocatedSchema): LocatedSchema | undefined {
  let at = start;
  let isInNames = false;
  for (const token of pointer.split('/').slice(1)) {
    const key = (decode(token) ?? token).replaceAll('~1', '/').replaceAll('~0', '~');
    if (!Object.hasOwn(Object(at.schema), key)) return undefined;
    const value = (at.schema as Record<string, unknown>)[key];
    isInNames = !isInNames && HOLDS_NAMED_SCHEMAS.test(key);
    at = isInNames ? { ...at, schema: value } : enter(at, value, key);
  }
  return at;
}

function uriOf(id: string, base: string): string {
  return URL.canParse(id, base) ? new URL(id, base).href : id;
}

/** The name of a component holds only letters, digits and `._-`. */
function nameBelow(outer: string, key: string): string {
  // Zod numbers the recursive schemas that have no name.
  const own = /^__schema\d+$/.test(key) ? '' : key.replace(/[^\w.-]+/g, '_');
  return outer && own ? `${outer}_${own}` : outer || own;
}
