import { createGrammar, partFromPattern, UNKNOWN_PATH, type MountPart } from '#core/stack';
import { takenBy, type AppLayer } from '../framework/apps';
import { patternOfPlainPath } from './plain-path';

type Path = string | RegExp;

/** What a layer keeps of its path where it has no `rawPath`. */
interface PathLayer extends AppLayer {
  /** Express 5: it has no path. */
  readonly slash?: boolean;
  /** Express 4. */
  readonly regexp?: RegExp;
  readonly keys?: readonly { readonly name: string | number }[];
}

/** The parts of each layer: first where case is ignored, and then where it counts. */
const knownParts = [new WeakMap<object, MountPart[]>(), new WeakMap<object, MountPart[]>()];

/**
 * The path that a layer of Express's was mounted on, as it was written: `/orgs/:org`. It is empty
 * for the root, and `/…` if Express has forgotten it. Of a list of paths, it is the one that fits
 * `taken`, the text that the layer took from a request.
 */
export function mountPatternOf(layer: AppLayer, taken = ''): string {
  const paths = pathsOf(layer);
  if (paths?.length === 1) return sourceOf(paths[0]!);
  const parts = partsOf(layer, false);
  return (parts.find(({ take }) => take(taken || '/') === taken) ?? parts[0]!).source;
}

/** One part for each path that a layer of Express's was mounted on. */
export function partsOf(layer: AppLayer, caseSensitive: boolean): readonly MountPart[] {
  const known = knownParts[Number(caseSensitive)]!;
  if (!known.has(layer)) known.set(layer, withEarlier(readParts(layer, caseSensitive)));
  return known.get(layer)!;
}

function readParts(layer: PathLayer, caseSensitive: boolean): MountPart[] {
  const grammar = createGrammar('/', caseSensitive, 'linear');
  const paths = pathsOf(layer) ?? [undefined];
  const plain = paths.map((path) => {
    // In a list, Express 5 takes `/` for the root alone, and not for the start of every path.
    const isRootAlone = path === '/' && paths.length > 1 && !layer.regexp;
    if (typeof path !== 'string' || isRootAlone) return undefined;
    const text = patternOfPlainPath(sourceOf(path));
    return text === undefined ? undefined : partFromPattern(sourceOf(path), text, grammar);
  });
  // A path that has no pattern takes what the whole layer takes, unless a path with a pattern takes
  // just that.
  const take = (text: string): string | undefined => {
    const taken = takenBy(layer, text);
    return plain.some((part) => part && part.take(text) === taken) ? undefined : taken;
  };
  return paths.map((path, i) => {
    const source = path === undefined ? UNKNOWN_PATH : sourceOf(path);
    return plain[i] ?? { source, pattern: undefined, take, isFromRoot: false };
  });
}

/**
 * Gives each path of a list the earlier ones that have a pattern, since a mount takes the first
 * that fits.
 */
export function withEarlier(parts: readonly MountPart[]): MountPart[] {
  return parts.map((part, i) => ({
    ...part,
    earlier: parts.slice(0, i).filter(({ pattern }) => pattern),
  }));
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
