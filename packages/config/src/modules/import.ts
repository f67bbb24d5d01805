import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { encodingOf } from '../files/decode';

/**
 * The exports of a module, given its real path. They look the same for an ES module, one that was
 * compiled to CommonJS, and CommonJS, whose `default` is `module.exports`.
 */
export async function importExports(file: string): Promise<Record<string, unknown>> {
  const encoding = encodingOf(readFileSync(file));
  if (encoding !== 'utf-8') {
    throw new Error(`Node cannot run a file in ${encoding.toUpperCase()}. Save it as UTF-8`);
  }
  const namespace = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
  const main = namespace.default;
  const isCommonJs = main !== undefined && require.cache[file]?.exports === main;
  if (!isCommonJs) return { ...namespace };
  // Node finds the names of CommonJS by reading its text, and misses many.
  const names = Object(main) as Record<string, unknown>;
  return names.__esModule ? { ...names } : { ...names, default: main };
}
