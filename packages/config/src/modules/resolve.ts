import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { quote } from '#core/tooling';
import { codeOf, errorIn, reasonOf, type Origin } from '../origin';
import { resolveImport } from './node-loader';

/** The real path of the file that `require`, or else `import`, would load from the origin. */
export async function resolveModule(name: string, origin: Origin, key: string): Promise<string> {
  // Both resolvers start from a file, of which only the folder counts.
  const parent = join(origin.folder, 'config');
  try {
    const file = name.startsWith('file:')
      ? fileURLToPath(name)
      : await resolveEitherWay(name, parent);
    if (isAbsolute(file)) return realpathSync(file);
    throw new Error("It is one of Node's own modules");
  } catch (cause) {
    const isMissing = /^(MODULE_NOT_FOUND|ENOENT)$/.test(codeOf(cause));
    const advice = isMissing ? adviceOn(name, origin.folder) : reasonOf(cause);
    const message = `The module ${quote(name)} of ${quote(key)} was not found. ${advice}`;
    throw errorIn(origin.name, message, { code: 'BESTMATCH_LOAD_FAILED', key, cause });
  }
}

async function resolveEitherWay(name: string, parent: string): Promise<string> {
  try {
    return createRequire(parent).resolve(name);
  } catch (error) {
    const byImport = async (): Promise<string> => fileURLToPath(await resolveImport(name, parent));
    if (/^ERR_PACKAGE_(PATH_NOT_EXPORTED|IMPORT_NOT_DEFINED)$/.test(codeOf(error)))
      return byImport();
    // jest's resolver calls a package missing if it exports only to `import`.
    return byImport().catch(() => Promise.reject(error));
  }
}

function adviceOn(name: string, folder: string): string {
  if (/^(\.|file:)/.test(name) || isAbsolute(name)) {
    return `Write a path from ${quote(folder)}, with its extension.`;
  }
  return existsSync(join(folder, name))
    ? `Write ${quote(`./${name}`)} for the file of that name.`
    : "Install the package, or start a file's path with './'.";
}
