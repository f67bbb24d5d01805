import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { importExports, reasonOf } from '#config/tooling';
import { BestmatchError } from 'bestmatch';
import { quote } from '#core/tooling';
import type { ExpressModule } from '#express/tooling';
import { StartedApps } from './started-apps';

export interface UserModule {
  /** The module's name as the user wrote it. */
  readonly name: string;
  readonly file: string;
  readonly exports: Readonly<Record<string, unknown>>;
  readonly started: StartedApps;
}

/** Runs the module that the user named. */
export async function importModule(name: string): Promise<UserModule> {
  const file = attempt(() => require.resolve(resolve(name)));
  if (file === undefined) {
    const fault = existsSync(name) ? 'is a folder with no main file' : 'does not exist';
    throw new Error(`${quote(name)} ${fault}. Name the file that starts or exports your app.`);
  }
  const express = attempt(() => createRequire(file)('express') as ExpressModule);
  const started = new StartedApps(express);
  try {
    return { name, file, started, exports: await importExports(file) };
  } catch (error) {
    throw new Error(`${quote(name)} failed to load: ${describeThrown(error)}`, {
      cause: error,
    });
  }
}

/** An error's first line. Our own errors keep all their lines, since those say what to write. */
export function describeThrown(error: unknown): string {
  return error instanceof BestmatchError ? error.message : reasonOf(error);
}

function attempt<Result>(find: () => Result): Result | undefined {
  try {
    return find();
  } catch {
    return undefined;
  }
}
