import { createGrammar, partFromPattern, UNKNOWN_PATH } from '#core/adapter';
import type { MountPart } from '#core/adapter';
import { takenBy, type AppLayer } from '../framework/apps';
import { patternOfPlainPath } from './plain-path';

type Path = string | RegExp;

/** What the layers of different versions of Express keep of their paths. */
export interface PathLayer extends AppLayer {
  /** From `router` 2.3 on, and in any layer that we have seen being added. */
  readonly rawPath?: unknown;
  /** Express 5: it has no path. */
  readonly slash?: boolean;
  /** Express 4. */
  readonly regexp?: RegExp;
  readonly keys?: readonly { readonly name: string | number }[];
}

const knownParts = new WeakMap<object, readonly MountPart[]>();

/**
 * The path that a layer of Express's was mounted on, as it was written: `/orgs/:org`. It is empty
 * for the root, and `/…` if Express has forgotten it. Of a list of paths, it is the one that fits
 * `taken`, the text that the layer took from a request.
 */
export function mountPatternOf(layer: AppLayer, taken = ''): string {
  const paths = pathsOf(layer);
  if (paths?.length === 1) return sourceOf(paths[0]!);
  const parts = partsOf(layer, false);
  const fitting = parts.find(({ pattern, take }) => pattern && take(taken || '/') === taken);
  return (fitting ?? parts.find(({ pattern }) => !pattern) ?? parts[0]!).source;
}

/** One part for each path that a layer of Express's was mounted on. */
export function partsOf(layer: AppLayer, caseSensitive: boolean): readonly MountPart[] {
  let parts = knownParts.get(layer);
  if (parts) return parts;
  const grammar = createGrammar('/', caseSensitive, 'linear');
  const take = (path: string): string | undefined => takenBy(layer, path);
  parts = (pathsOf(layer) ?? [undefined]).map((path) => {
    const source = path === undefined ? UNKNOWN_PATH : sourceOf(path);
    const text = typeof path === 'string' ? patternOfPlainPath(source) : undefined;
    return text === undefined
      ? { source, pattern: undefined, take, isFromRoot: false }
      : partFromPattern(source, text, grammar);
  });
  knownParts.set(layer, parts);
  return parts;
}

function sourceOf(path: Path): string {
  return typeof path === 'string' ? path.replace(/\/$/, '') : String(path);
}

const knownPaths = new WeakMap<object, readonly Path[]>();

function pathsOf(layer: PathLayer): readonly Path[] | undefined {
  const { rawPath, slash, regexp } = layer;
  if (rawPath !== undefined) return [rawPath].flat(Infinity) as Path[];
  if (slash) return ['/'];
  if (!regexp) return undefined;
  if (!knownPaths.has(layer)) knownPaths.set(layer, pathsBehind(layer, regexp) ?? [regexp]);
  return knownPaths.get(layer);
}

const END = String.raw`\/?(?=\/|$)`;
/** `/:id` in Express 4.20 and later, and in earlier releases. The group is what the value must fit. */
const VARIABLE = /\(\?:\\\/\(([^()]+)\)\)|\\\/\(\?:\(([^()]+)\)\)/g;
const ANY_VALUE = /^\[\^\\?\/\]\+\?$/;

/**
 * Express 4 keeps only the RegExp that it made of a path. This reads the path back from it, and
 * gives it only if Express makes the very same RegExp of it again.
 */
function pathsBehind(layer: PathLayer, regexp: RegExp): string[] | undefined {
  const names = layer.keys!.map(({ name }) => name);
  const paths = regexp.source.split(`${END}|`).map((source) =>
    source
      .replace(END, '')
      .replace(/^\^/, '')
      .replace(VARIABLE, (_, later?: string, earlier?: string) => {
        const value = later ?? earlier!;
        return `/:${names.shift()}${ANY_VALUE.test(value) ? '' : `(${value})`}`;
      })
      .replace(/\\([/.])/g, '$1')
      .replaceAll('(.*)', '*'),
  );
  const Layer = layer.constructor as new (path: unknown, options: object, fn: unknown) => PathLayer;
  try {
    const again = new Layer(paths, { end: false }, () => {});
    return again.regexp!.source === regexp.source ? paths : undefined;
  } catch {
    return undefined;
  }
}
