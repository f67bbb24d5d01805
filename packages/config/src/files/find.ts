import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { BestmatchError } from 'bestmatch';
import { lilconfig } from 'lilconfig';
import { isTypeScript } from '../modules/typescript';
import { errorIn, reasonOf } from '../origin';
import { EXTENSIONS, readManifestKey } from './read';

const MANIFEST = 'package.json';
const ALL_NAMES = EXTENSIONS.map((extension) => `bestmatch.config${extension}`);
const NAMES = ALL_NAMES.filter((name) => !isTypeScript(name));
/** A TypeScript config is ignored if its folder has another, which may be its compiled form. */
const TYPESCRIPT_NAMES = ALL_NAMES.filter(isTypeScript);
/**
 * Files that look like a config but cannot be read. Finding one is an error, and is not ignored.
 */
const UNREAD_NAMES = ['.json5', '.toml'].map((e) => `bestmatch.config${e}`);

/** The nearest config from `cwd` up to the root of its package. A folder may hold only one. */
export async function findConfigFile(cwd: string): Promise<string | undefined> {
  const file = await search(cwd);
  if (file === undefined) return undefined;
  const folder = dirname(file);
  const names = isTypeScript(file) ? TYPESCRIPT_NAMES : NAMES;
  const configs = names.map((name) => join(folder, name)).filter((path) => existsSync(path));
  const manifest = join(folder, MANIFEST);
  if (existsSync(manifest) && (await readManifestKey(manifest)) !== undefined) {
    configs.push(manifest);
  }
  if (configs.length < 2) return file;
  throw errorIn(configs, "A folder has one config. Keep one, or join them with 'extends'.");
}

async function search(cwd: string): Promise<string | undefined> {
  const searchPlaces = [...NAMES, MANIFEST, ...TYPESCRIPT_NAMES, ...UNREAD_NAMES];
  // lilconfig takes every file for UTF-8, so it only finds ours, and reads none.
  const peek = async (file: string): Promise<unknown> => ({
    bestmatch: file.endsWith(MANIFEST) ? await readManifestKey(file) : undefined,
  });
  const explorer = lilconfig('bestmatch', {
    searchPlaces,
    loaders: Object.fromEntries(searchPlaces.map((name) => [extname(name), peek])),
    ignoreEmptySearchPlaces: false,
    // A config can run code, so none is taken from a folder that is not the project's.
    stopDir: packageRoot(cwd) ?? cwd,
  });
  try {
    return (await explorer.search(cwd))?.filepath;
  } catch (cause) {
    if (cause instanceof BestmatchError) throw cause;
    const message = `A config file failed to load. ${reasonOf(cause)}`;
    throw errorIn(cwd, message, { code: 'BESTMATCH_LOAD_FAILED', cause });
  }
}

function packageRoot(folder: string): string | undefined {
  if (existsSync(join(folder, MANIFEST))) return folder;
  return dirname(folder) === folder ? undefined : packageRoot(dirname(folder));
}
