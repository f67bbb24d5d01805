/**
 * Turns the schemas that users wrote, on any framework, into those of an OpenAPI 3.1 document.
 *
 * A schema is JSON Schema of draft 7 or later, or *foreign*: an object of a library such as Zod,
 * which can write itself as JSON Schema. A *shared* schema is one that the framework knows by its
 * `$id`. Whatever a reference leads to becomes a *component* of its own, so `shared#/definitions/pot`
 * becomes `#/components/schemas/shared_pot`.
 *
 * Invariant: the result allows the values that the user's schema allows, and has no `$id`.
 */
import { isRecord } from '../../../errors/check';
import { SCHEMAS, type Component, type Components } from './components';
import { isForeign, jsonSchemaOf, type Direction } from './foreign';
import { toDraft2020 } from './keywords';
import { enter, follow, resolve, rootOf, type Ids, type LocatedSchema } from './references';

/** Holds shared schemas, as a Fastify instance does. */
export interface SchemaStore {
  getSchemas(): Record<string, unknown>;
}

/** Where schemas were written, which decides what their references can mean. */
export interface SchemaScope {
  /** `schemas` in the option `components`. */
  readonly given: Readonly<Record<string, unknown>>;
  readonly store: SchemaStore | undefined;
  /**
   * True if the schemas were written for the document, and so may refer to a file that is published
   * beside it.
   */
  readonly mayReferOutside: boolean;
}

export class SchemaReader {
  private shared: Ids | undefined = undefined;
  /** The given schemas by direction and name. A part of one is then converted only once. */
  private readonly givenRoots = new Map<string, LocatedSchema | undefined>();
  /**
   * The components so far, by the ids of the outermost schema and then by the schema referred to.
   */
  private readonly known = new Map<Ids, Map<unknown, Partial<Record<Direction, Component>>>>();
  /**
   * The conversions that are still to be done. Recursion could overflow the stack on a long chain
   * of references.
   */
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly components: Components,
    private readonly scope: SchemaScope,
  ) {}

  /** A schema as OpenAPI writes it, or `undefined` if it is foreign and offers no JSON Schema. */
  read(schema: unknown, direction: Direction): unknown {
    const { given } = this.scope;
    const name = isForeign(schema) && Object.keys(given).find((key) => given[key] === schema);
    const root = name ? this.givenRoot(name, direction) : locate(schema, direction);
    if (!root) return undefined;
    if (name) this.componentAt(root, direction);
    const converted = name ? undefined : this.convert(root, direction);
    this.convertWaiting();
    // A schema that refers to itself has become a component too.
    const component = this.known.get(root.ids)?.get(root.schema)?.[direction];
    return component ? { $ref: component.ref } : converted;
  }

  /** Makes a component of one of the given schemas, and says whether it could be read. */
  define(name: string): boolean {
    const root = this.givenRoot(name, 'output');
    if (root) this.componentAt(root, 'output').isGiven = true;
    this.convertWaiting();
    return root !== undefined;
  }

  private convert(located: LocatedSchema, direction: Direction): unknown {
    const { schema } = located;
    if (isForeign(schema)) return this.read(schema, direction) ?? {};
    if (!isRecord(schema)) return schema;
    const ref = schema.$ref ?? schema.$dynamicRef ?? schema.$recursiveRef;
    const $ref = typeof ref === 'string' ? this.refFor(ref, located, direction) : undefined;
    return toDraft2020(schema, $ref, direction, (inner) =>
      this.convert(enter(located, inner, ''), direction),
    );
  }

  private refFor(ref: string, from: LocatedSchema, direction: Direction): string | undefined {
    if (this.components.at(ref)) return ref;
    const target = this.targetOf(ref, from) ?? this.componentTarget(ref, direction);
    if (target) return this.componentAt(target, direction).ref;
    // The user may add a component to the document later. A reference that leads nowhere is left
    // out, as it would make the document invalid.
    const isFile = this.scope.mayReferOutside && /^[^#]*(?:\/|\.(?:json|ya?ml))/.test(ref);
    return isFile || ref.startsWith('#/components/') ? ref : undefined;
  }

  private targetOf(ref: string, from: LocatedSchema): LocatedSchema | undefined {
    return resolve(ref, from, () => this.sharedIds());
  }

  /** For `#/components/schemas/…`: a part of a given schema, or else the shared one of that name. */
  private componentTarget(ref: string, direction: Direction): LocatedSchema | undefined {
    if (!ref.startsWith(SCHEMAS)) return undefined;
    const [name = ''] = ref.slice(SCHEMAS.length).split('/');
    const pointer = ref.slice(SCHEMAS.length + name.length);
    if (!Object.hasOwn(this.scope.given, name))
      return this.targetOf(`${name}#${pointer}`, rootOf({}));
    const root = pointer === '' ? undefined : this.givenRoot(name, direction);
    return root && follow(pointer, root);
  }

  private givenRoot(name: string, direction: Direction): LocatedSchema | undefined {
    const key = `${direction} ${name}`;
    if (!this.givenRoots.has(key)) {
      this.givenRoots.set(key, locate(this.scope.given[name], direction, name));
    }
    return this.givenRoots.get(key);
  }

  private componentAt(target: LocatedSchema, direction: Direction): Component {
    const bySchema = this.known.get(target.ids) ?? new Map();
    const both: Partial<Record<Direction, Component>> = bySchema.get(target.schema) ?? {};
    this.known.set(target.ids, bySchema.set(target.schema, both));
    if (both[direction]) return both[direction];
    const component = (both[direction] = this.components.add(target.name, direction));
    this.waiting.push(() => (component.schema = this.convert(target, direction)));
    return component;
  }

  private convertWaiting(): void {
    while (this.waiting.length > 0) this.waiting.pop()!();
  }

  private sharedIds(): Ids {
    return (this.shared ??= new Map(
      Object.values(this.scope.store?.getSchemas() ?? {}).flatMap((schema) => [
        ...(locate(schema, 'input')?.ids ?? []),
      ]),
    ));
  }
}

/** The JSON Schema of an outermost schema, under the name that it was given, if any. */
function locate(given: unknown, direction: Direction, name?: string): LocatedSchema | undefined {
  if (!isForeign(given)) return given === undefined ? undefined : rootOf(given, name);
  const schema = jsonSchemaOf(given, direction);
  if (!isRecord(schema)) return undefined;
  // The `$defs` of a foreign schema have their own names, and `name` does not go in front of them.
  const root = rootOf({ ...schema });
  if (name === undefined) return root;
  // Zod writes a named schema as a reference to one of its `$defs`.
  const target = resolve(String(schema.$ref), root, () => root.ids);
  return target?.name === name ? target : { ...root, name };
}
