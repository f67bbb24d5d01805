import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { codeOf } from '../origin';

export type Exports = Record<string, unknown>;

/** The comments tell bundlers to leave this import for run time. */
export function importUrl(url: string): Promise<Exports> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ url);
}

/** jest runs code in a context that has no `import()`, unless Node is given a flag. */
export function lacksImport(error: unknown): boolean {
  return codeOf(error).startsWith('ERR_VM_DYNAMIC_IMPORT_CALLBACK_MISSING');
}

/**
 * Imports a module by the process's own loader, for code that has no `import()` of its own. Node
 * cannot do that before 20.12, so there this throws `refusal`.
 */
export function importInMainContext(url: string, refusal: unknown): Promise<Exports> {
  const importModuleDynamically = vm.constants?.USE_MAIN_CONTEXT_DEFAULT_LOADER;
  if (importModuleDynamically === undefined) throw refusal;
  return vm.runInThisContext(`import(${JSON.stringify(url)})`, { importModuleDynamically });
}

/** The URL that `import` would load. Node's `import.meta.resolve` takes a parent only with a flag. */
export async function resolveImport(name: string, parent: string): Promise<string> {
  const library = await import('import-meta-resolve').catch((error: unknown) => {
    if (!lacksImport(error)) throw error;
    const file = createRequire(__filename).resolve('import-meta-resolve');
    return importInMainContext(pathToFileURL(file).href, error);
  });
  const resolve = library.resolve as (name: string, parent: string) => string;
  return resolve(name, pathToFileURL(parent).href);
}
