import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Checker } from '#core/tooling';
import type { LoadParameters } from './parameters';

/** The parameters of one call, checked and with their defaults. */
export interface Loading extends Pick<LoadParameters, 'context' | 'onLoadError'> {
  readonly cwd: string;
  readonly env: NonNullable<LoadParameters['env']>;
  readonly overrides: unknown;
  /** A module's `create` is found but not called. The command sets this, as it has no context. */
  readonly skipsCreate?: boolean;
}

const KEYS = ['cwd', 'env', 'overrides', 'context', 'onLoadError'];

export const checkParameter: Checker = new Checker('BESTMATCH_INVALID_SETUP', 'parameter');

export function checkParameters(given: LoadParameters = {}): Loading {
  checkParameter.object('', given, KEYS);
  const { cwd = '.', env = process.env, overrides = {}, context, onLoadError } = given;
  checkParameter.object('env', env);
  if (onLoadError !== undefined && typeof onLoadError !== 'function') {
    checkParameter.fail('onLoadError', onLoadError, 'Write a function (error, name) => void.');
  }
  const path = cwd instanceof URL ? fileURLToPath(cwd) : checkParameter.text('cwd', cwd, '.');
  const folder = resolve(path);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    checkParameter.fail('cwd', folder, 'Write the path of a folder that exists.');
  }
  return { cwd: folder, env, overrides, context, onLoadError };
}
