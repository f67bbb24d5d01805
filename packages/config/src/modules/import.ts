/*
 * Runs the modules that a config consists of or names: JavaScript and TypeScript, CommonJS and ES.
 *
 * The process's own `import()` always has the first try, so that its loaders apply and a module
 * that the app imports too exists once. Another way is taken only where that one cannot read the
 * file at all: under jest, or for TypeScript on a Node that does not know it.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { encodingOf } from '../encoding';
import { codeOf } from '../origin';
import {
  importInMainContext,
  importUrl,
  lacksImport,
  resolveImport,
  type Exports,
} from './node-loader';
import { findTsx, isTypeScript } from './typescript';

/** The errors with which Node refuses TypeScript, or syntax and imports in it that need a compiler. */
const NO_TYPESCRIPT =
  /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_(TYPESCRIPT_SYNTAX|NODE_MODULES_TYPE_STRIPPING|DIR_IMPORT)|MODULE_NOT_FOUND)$/;

/**
 * The exports of a module, given its real path. They look the same for an ES module, one that was
 * compiled to CommonJS, and CommonJS, whose `default` is `module.exports`.
 */
export async function importExports(file: string): Promise<Exports> {
  const encoding = encodingOf(readFileSync(file));
  if (encoding !== 'utf-8') {
    throw new Error(`Node cannot run a file in ${encoding.toUpperCase()}. Save it as UTF-8`);
  }
  const require = createRequire(file);
  // Node 20 can fail on the `require` calls of CommonJS that an `import` loader has compiled.
  if (file.endsWith('.cts') && require.extensions['.ts']) return ofCommonJs(require(file));
  const url = pathToFileURL(file).href;
  try {
    return ofNamespace(await importUrl(url), file);
  } catch (error) {
    if (lacksImport(error)) return importInJest(file, url);
    if (!isTypeScript(file) || !(NO_TYPESCRIPT.test(codeOf(error)) || isSyntaxError(error))) {
      throw error;
    }
    return importTypeScript(file, error);
  }
}

function ofNamespace(namespace: Exports, file: string): Exports {
  const main = namespace.default;
  const isCommonJs =
    main !== undefined &&
    (Object(main).__esModule === true || createRequire(file).cache[file]?.exports === main);
  // Node finds the exports of a CommonJS module by reading its text, and misses many.
  return isCommonJs ? ofCommonJs(main) : { ...namespace };
}

function ofCommonJs(main: unknown): Exports {
  const names = Object(main) as Exports;
  return names.__esModule ? { ...names } : { ...names, default: main };
}

/** This `require` is jest's, so the project's transforms and mocks apply where there are any. */
async function importInJest(file: string, url: string): Promise<Exports> {
  try {
    return ofCommonJs(createRequire(file)(file));
  } catch (error) {
    if (!isSyntaxError(error) && codeOf(error) !== 'ERR_REQUIRE_ESM') throw error;
    // An ES module that no transform has compiled is left to Node's own loader.
    return { ...(await importInMainContext(url, error)) };
  }
}

/** tsx compiles this file and what it imports, and leaves the rest of the process alone. */
async function importTypeScript(file: string, refusal: unknown): Promise<Exports> {
  const api = findTsx(file, 'tsx/esm/api');
  if (api === undefined) {
    if (codeOf(refusal) !== 'ERR_UNKNOWN_FILE_EXTENSION') throw refusal;
    const message = "This Node cannot run TypeScript. Run 'npm install --save-dev tsx'";
    throw new Error(message, { cause: refusal });
  }
  // The API's CommonJS build fails to start its loader, so this is the path that `import` takes.
  const { tsImport } = (await importUrl(await resolveImport('tsx/esm/api', api))) as {
    tsImport(url: string, parent: string): Promise<Exports>;
  };
  const url = pathToFileURL(file).href;
  return ofNamespace(await tsImport(url, url), file);
}

/** Checks the name, since under jest an error from another context fails `instanceof`. */
function isSyntaxError(error: unknown): boolean {
  return Object(error).name === 'SyntaxError';
}
