/*
 * Turns a config file into plain data, whatever its format. `find.ts` says which file that is.
 *
 * Nothing here knows an option. In JSON and YAML a number stays the text that was typed, since the
 * version 1.10 is not 1.1, and every failure names the file.
 */
import { readFileSync, realpathSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { isRecord, listOf } from '#core/tooling';
import { importExports } from '../modules/import';
import { errorIn, reasonOf } from '../origin';
import { decode } from '../encoding';
import { parseJson } from './json';
import { checkSize } from './limits';
import { positionIn } from './position';
import { parseYaml } from './yaml';

type FileParser = (file: string) => Promise<unknown>;

const PARSERS = new Map<string, FileParser>([
  ['.js', readModule],
  ['.mjs', readModule],
  ['.cjs', readModule],
  ['.json', (file) => readData(file, parseJson)],
  ['.jsonc', (file) => readData(file, parseJson)],
  ['.yaml', (file) => readData(file, parseYaml)],
  ['.yml', (file) => readData(file, parseYaml)],
  ['.ts', readModule],
  ['.mts', readModule],
  ['.cts', readModule],
]);

export const EXTENSIONS: readonly string[] = [...PARSERS.keys()];

/** What a config file says, not yet checked. An empty file says nothing. */
export async function readConfigFile(file: string): Promise<unknown> {
  if (basename(file) === 'package.json') {
    const config = await readManifestKey(file);
    if (config === undefined) throw errorIn(file, "There is no 'bestmatch' key. Add one.");
    return config;
  }
  const read = PARSERS.get(extname(file).toLowerCase());
  if (!read) throw errorIn(file, `This kind of file is not read. Use ${listOf(EXTENSIONS)}.`);
  return (await read(file)) ?? {};
}

export function readManifestKey(file: string): Promise<unknown> {
  return readData(file, (text) => {
    // The rest of the file is for npm to check, so it is parsed only if it may have our key.
    const manifest = /"bestmatch"\s*:\s*[^"\s]/.test(text) ? parseJson(text, file) : undefined;
    return isRecord(manifest) ? manifest.bestmatch : undefined;
  });
}

async function readData(
  file: string,
  parse: (text: string, file: string) => unknown,
): Promise<unknown> {
  if (basename(file) !== 'package.json') checkSize(file);
  const text = decode(await failingAs(file, () => readFileSync(file)), file);
  const data = parse(text, file);
  // Bytes of a legacy code page do no harm in a comment. In a value, we could only guess at them.
  const damage = text.indexOf('\uFFFD');
  if (damage >= 0 && JSON.stringify(data)?.includes('\uFFFD')) {
    throw errorIn(file, `The text at ${positionIn(text, damage)} is not UTF-8. Save it as UTF-8.`);
  }
  return data;
}

function readModule(file: string): Promise<unknown> {
  return failingAs(file, async () => {
    const exported = await importExports(realpathSync(file));
    return 'default' in exported ? exported.default : exported;
  });
}

async function failingAs<Result>(file: string, step: () => Result): Promise<Awaited<Result>> {
  try {
    return await step();
  } catch (cause) {
    const message = `The file failed to load. ${reasonOf(cause)}`;
    throw errorIn(file, message, { code: 'BESTMATCH_LOAD_FAILED', cause });
  }
}
