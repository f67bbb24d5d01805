/**
 * Writes the OpenAPI 3.1 document of one API version.
 *
 * An *endpoint* is one pattern of a route, for one method, that the version reaches. Its *demands*
 * are what its mapping asks of a request. The framework's schemas and the mapping's `openapi` are
 * laid over those, and the endpoints of one path and method are united into one *operation*.
 *
 * Invariant: a request that is made from an operation reaches one of its routes. Whatever OpenAPI
 * cannot say for that is listed in an `x-bestmatch-…` field. The order of adding changes nothing.
 */

import { checkOption } from '../../errors/check';
import { listOf, quote } from '../../errors/text';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import { versionAdvice } from '../../options/versioning';
import { conditionsText } from '../../conditions/rules';
import { namesIn } from '../../pattern/parse';
import type { Engine } from '../../engine/engine';
import { compareText } from '../../select/rank';
import { openApiPath } from '../openapi-path';
import type { Omission, OpenApiDocument } from './document';
import { endpointsOf, type Endpoint } from './endpoints';
import { copyOf } from './merge';
import { toOperation } from './operation';

/** In the order of OpenAPI's Path Item Object. */
const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE'];

export function describeApi(engine: Engine<unknown>, given: unknown): OpenApiDocument {
  const { settings } = engine;
  const options = checkOption.object('', given, ['version', 'info']);
  const version = chooseVersion(options.version, settings);
  const info = checkOption.object('info', options.info ?? {});
  const title = checkOption.text('info.title', info.title ?? 'API', 'Shop');
  const release = checkOption.text('info.version', info.version ?? version?.text ?? '1', '1.0');

  const omitted = new Map<string, Omission>();
  const byPath = new Map<string, Endpoint[]>();
  for (const endpoint of endpointsOf(engine, version).sort(inFixedOrder)) {
    const { route, written, pattern, method } = endpoint;
    const reason = whyOmitted(endpoint);
    if (reason === undefined) {
      const key = shapeOf(openApiPath(pattern)!);
      if (!byPath.has(key)) byPath.set(key, []);
      byPath.get(key)!.push(endpoint);
      continue;
    }
    const key = `${route.index} ${written.source} ${reason}`;
    if (!omitted.has(key)) omitted.set(key, { method: [], pattern: written.source, reason });
    const { method: listed } = omitted.get(key)!;
    if (route.mapping.method.length > 0 && !listed.includes(method)) listed.push(method);
  }

  const paths: OpenApiDocument['paths'] = {};
  const ids = new Set<string>();
  for (const endpoints of byPath.values()) {
    const { pattern } = endpoints[0]!;
    const item: OpenApiDocument['paths'][string] = (paths[openApiPath(pattern)!] = {});
    for (const method of METHODS) {
      const own = endpoints.filter((endpoint) => endpoint.method === method);
      if (own.length === 0) continue;
      const operation = toOperation(own, pattern.segments.flatMap(namesIn), version, settings);
      const name = operation.operationId;
      if (name !== undefined) operation.operationId = uniqueId(name, ids, engine.named);
      item[method.toLowerCase()] = operation;
    }
  }
  const components = engine.framework.openApi?.components() as OpenApiDocument['components'];
  return {
    openapi: '3.1.0',
    info: { ...info, title, version: release },
    paths,
    ...(components && { components: copyOf(components) }),
    ...(omitted.size > 0 && { 'x-bestmatch-omitted': [...omitted.values()] }),
  };
}

/** Templates that differ only in the names of variables are one path to OpenAPI. */
export function shapeOf(template: string): string {
  return template.replace(/\{.*?\}/g, '{}');
}

function chooseVersion(given: unknown, { versioning }: Settings): Version | undefined {
  if (!versioning) {
    if (given === undefined) return undefined;
    const advice =
      'The table has no versioning option. For the version of the document, write info.version.';
    checkOption.fail('version', given, advice);
  }
  const { format, supported, starts, default: fallback } = versioning;
  // Until a route has a version, every version serves the same.
  if (given === undefined && !starts.highest) return undefined;
  const wanted = given ?? fallback;
  if (wanted === 'latest') return supported?.at(-1) ?? starts.highest;
  const version =
    given === undefined
      ? (wanted as Version | undefined)
      : typeof given === 'string'
        ? format.read(given)
        : undefined;
  if (version && (supported?.some((other) => format.compare(other, version) === 0) ?? true)) {
    return version;
  }
  const choices = supported
    ? listOf(supported.map(({ text }) => quote(text)))
    : versionAdvice(format);
  checkOption.fail('version', given, `A document describes one version. Write ${choices}.`);
}

/** So that the document does not depend on the order of adding. */
function inFixedOrder(a: Endpoint, b: Endpoint): number {
  return (
    compareText(a.written.source, b.written.source) ||
    compareText(conditionsText(a.route.mapping), conditionsText(b.route.mapping))
  );
}

function whyOmitted({ written, pattern, method }: Endpoint): string | undefined {
  if (written.native?.opaque)
    return "OpenAPI has no template for a path that only the framework's matcher can read.";
  if (pattern.doubleStars > 0) return 'An OpenAPI path has a fixed number of segments.';
  if (openApiPath(pattern) === undefined) return 'OpenAPI has no wildcards. Write a variable.';
  return METHODS.includes(method) ? undefined : 'OpenAPI 3.1 does not have this method.';
}

/** A route with several paths or methods has several operations, and no two may share an id. */
export function uniqueId(
  name: string,
  taken: Set<string>,
  names?: ReadonlyMap<string, unknown>,
): string {
  let id = name;
  for (let count = 2; taken.has(id) || (id !== name && names?.has(id)); count++)
    id = `${name}_${count}`;
  taken.add(id);
  return id;
}
