import { escapeSegment } from '../../path/escape';
import { builtInSchema } from '../../pattern/variable-types';
import { adoptComponents } from './components';
import type { Omission, OpenApiDocument, Parameter } from './document';
import { uniqueName as uniqueId } from './unique-name';

const shapeOf = (template: string): string => template.replace(/\{.*?\}/g, '{}');

/** The document of a table whose paths start after `mount`. */
export interface Part {
  readonly mount: string;
  readonly document: OpenApiDocument;
}

/** One document for several tables. Where two have one path and method, the first serves. */
export function joinDocuments(
  info: OpenApiDocument['info'],
  parts: readonly Part[],
): OpenApiDocument {
  const paths: OpenApiDocument['paths'] = {};
  const components: OpenApiDocument['components'] = {};
  const omitted: Omission[] = [];
  const byShape = new Map<string, string>();
  const ids = new Set<string>();

  for (const { mount, document } of parts) {
    for (const omission of document['x-bestmatch-omitted'] ?? []) {
      omitted.push({ ...omission, pattern: mount + omission.pattern });
    }
    const start = templateOf(mount);
    const ownPaths: OpenApiDocument['paths'] = adoptComponents(components, document);
    for (const [own, item] of Object.entries(ownPaths)) {
      for (const [method, operation] of Object.entries(item)) {
        const omit = (reason: string): void =>
          void omitted.push({ method: [method.toUpperCase()], pattern: mount + own, reason });
        if (!start || start.parameters.some(({ name }) => own.includes(`{${name}}`))) {
          omit('OpenAPI has no template for the path of its mount.');
          continue;
        }
        const written = start.path + (own === '/' && start.path !== '' ? '' : own);
        const path = byShape.get(shapeOf(written)) ?? written;
        if (paths[path]?.[method]) {
          omit('An earlier router has this path and method.');
          continue;
        }
        byShape.set(shapeOf(path), path);

        // The variables take the names of the first template of this shape.
        const names = path.match(/(?<=\{).*?(?=\})/g) ?? [];
        const parameters = [...start.parameters, ...(operation.parameters ?? [])].map((one) =>
          one.in === 'path' ? { ...one, name: names.shift()! } : one,
        );
        const { operationId } = operation;
        (paths[path] ??= {})[method] = {
          ...operation,
          ...(operationId !== undefined && { operationId: uniqueId(operationId, ids) }),
          ...(parameters.length > 0 && { parameters }),
        };
      }
    }
  }
  const leftOut = omitted.length > 0 && { 'x-bestmatch-omitted': omitted };
  const shared = Object.keys(components).length > 0 && { components };
  return { openapi: '3.1.0', info, paths, ...shared, ...leftOut };
}

/** Only for a mount whose every segment is plain text or one variable. */
function templateOf(mount: string): { path: string; parameters: Parameter[] } | undefined {
  const parameters: Parameter[] = [];
  let path = '';
  for (const segment of mount.split('/').slice(1)) {
    const [, afterColon, name = afterColon, type = ''] =
      /^(?::(\w+)|\{([\w-]+)(?::(.*))?\})$/.exec(segment) ?? [];
    if (name !== undefined) parameters.push(pathParameter(name, type));
    else if (!/^[^:*?{}()[\]\\^$…]+$/.test(segment)) return undefined;
    path += `/${name === undefined ? escapeSegment(segment) : `{${name}}`}`;
  }
  return { path, parameters };
}

function pathParameter(name: string, type: string): Parameter {
  return { name, in: 'path', required: true, schema: { type: 'string', ...builtInSchema(type) } };
}
