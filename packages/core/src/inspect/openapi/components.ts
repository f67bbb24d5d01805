import type { OpenApiDocument } from './document';
import { uniqueName as uniqueId } from './unique-name';

type Components = NonNullable<OpenApiDocument['components']>;

/**
 * Adds the components of a document to those of others, and gives its paths. If one of its names is
 * taken for something else, all its taken names are replaced, since its components may refer to
 * one another.
 */
export function adoptComponents(
  all: Components,
  { paths, components = {} }: OpenApiDocument,
): OpenApiDocument['paths'] {
  const taken = Object.entries(components).flatMap(([kind, named]) =>
    Object.keys(named)
      .filter((name) => Object.hasOwn(all[kind] ?? {}, name))
      .map((name) => ({ kind, name })),
  );
  const clashes = taken.some(
    ({ kind, name }) =>
      JSON.stringify(all[kind]![name]) !== JSON.stringify(components[kind]![name]),
  );
  const newNames = new Map<string, string>();
  for (const { kind, name } of clashes ? taken : []) {
    const names = new Set(Object.keys({ ...all[kind], ...components[kind] }));
    newNames.set(`${kind}/${name}`, uniqueId(name, names));
  }
  const newName = (kind: string, name: string): string => newNames.get(`${kind}/${name}`) ?? name;
  const relink = <Value>(value: Value): Value =>
    JSON.parse(JSON.stringify(value), (key, text: unknown) =>
      key === '$ref' && typeof text === 'string'
        ? text.replace(
            /^#\/components\/([^/]+)\/([^/]+)/,
            (_, kind: string, name: string) => `#/components/${kind}/${newName(kind, name)}`,
          )
        : text,
    ) as Value;

  for (const [kind, named] of Object.entries(relink(components))) {
    const renamed = Object.entries(named).map(([name, value]) => [newName(kind, name), value]);
    all[kind] = { ...all[kind], ...Object.fromEntries(renamed) };
  }
  return clashes ? relink(paths) : paths;
}
