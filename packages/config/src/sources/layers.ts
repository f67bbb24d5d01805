/*
 * Gathers what every source says. A layer is one file, one variable or the overrides. From lowest
 * to highest they are: the files that the config extends, the config, the variables, the overrides.
 *
 * `merge.ts` splits the layers into statements, each one value with its path and its origin. A
 * value never loses its origin, so an error or `bestmatch config` can always say where it was
 * written.
 */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { quote } from '#core/tooling';
import type { Loading } from '../check-parameters';
import { findConfigFile } from '../files/find';
import { errorIn } from '../origin';
import { FILE_VARIABLE, readEnvironment } from './environment';
import { fileLayers } from './extends';
import { toLayer, type ConfigLayer } from './layer';

/** Every source, the lowest first. */
export async function readLayers({ cwd, env, overrides }: Loading): Promise<ConfigLayer[]> {
  const variables = readEnvironment(env, cwd);
  const file =
    variables.file === undefined ? await findConfigFile(cwd) : existing(cwd, variables.file);
  return [
    ...(file === undefined ? [] : await fileLayers(file)),
    ...variables.layers,
    toLayer({ name: 'overrides', folder: cwd }, overrides),
  ];
}

function existing(cwd: string, path: string): string {
  const file = resolve(cwd, path);
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) return file;
  throw errorIn(FILE_VARIABLE, `There is no file ${quote(file)}. Write the path of a config file.`);
}
