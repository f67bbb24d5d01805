import { channel } from 'node:diagnostics_channel';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { quote } from '#core/tooling';
import type { Loading } from '../check-parameters';
import { findConfigFile } from '../files/find';
import { errorIn } from '../origin';
import { FILE_VARIABLE, readEnvironment } from './environment';
import { fileLayers } from './extends';
import { toLayer, type Layer } from './layer';

/** Carries the path of each config file in use. The command listens, to see `--config` obeyed. */
const FILE_CHANNEL = 'bestmatch:config-file';

/** Every source, the lowest first. */
export async function readLayers({ cwd, env, overrides }: Loading): Promise<Layer[]> {
  const variables = readEnvironment(env, cwd);
  const file =
    variables.file === undefined ? await findConfigFile(cwd) : existing(cwd, variables.file);
  if (file !== undefined) channel(FILE_CHANNEL).publish(file);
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
