/*
 * Reads one side of a diff. A module is run, and is compared through its snapshot. So a snapshot
 * and its module give the same diff, and two versions of an app never share a process.
 */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { decode } from '#config/tooling';
import { quote, type WholeApp } from '#core/tooling';
import { otherCommand } from './copies';
import type { Job } from './job/job';
import { runInChild } from './run-in-child';
import { restoreApp } from './snapshot/restore';
import { LaterFormatError, parseSnapshot } from './snapshot/text';

const MODULE_EXTENSION = /^\.[cm]?[jt]sx?$/;

export async function readSide(name: string, job: Job): Promise<WholeApp> {
  const text = snapshotIn(name) ?? (await snapshotOfModule(name, job));
  try {
    return restoreApp(parseSnapshot(text));
  } catch (cause) {
    const advice =
      cause instanceof LaterFormatError
        ? 'Update bestmatch.'
        : 'Write it again with bestmatch snapshot.';
    const message = `${quote(name)} cannot be read as a snapshot. ${(cause as Error).message} ${advice}`;
    throw new Error(message, { cause });
  }
}

/**
 * The text of a file, or `undefined` if it is a module. The file may be a pipe, so it is read once.
 */
function snapshotIn(name: string): string | undefined {
  const extension = extname(name).toLowerCase();
  if (MODULE_EXTENSION.test(extension)) return undefined;
  let bytes: Buffer;
  try {
    bytes = readFileSync(name);
  } catch (cause) {
    // The name is a folder, or a module without its extension.
    if (extension !== '.json') return undefined;
    const isAbsent = (cause as NodeJS.ErrnoException).code === 'ENOENT';
    const fault = isAbsent ? 'does not exist. Write it with bestmatch snapshot' : 'cannot be read';
    throw new Error(`${quote(name)} ${fault}.`, { cause });
  }
  const text = decode(bytes, name);
  // The file `bin/www` is a module, and the pipe `/dev/fd/63` is not.
  return extension === '' && /^\s*[^\s{]/.test(text) && !name.startsWith('/dev/')
    ? undefined
    : text;
}

async function snapshotOfModule(module: string, job: Job): Promise<string> {
  const other = otherCommand(module);
  if (other !== undefined) return snapshotByOtherCopy(other, module, job);
  const { output, notes } = await runInChild({
    ...job,
    command: 'snapshot',
    module,
    locations: true,
  });
  if (output === undefined) throw new Error(notes!.join('\n'));
  return output;
}

/** A second checkout has a copy of bestmatch of its own, and only that one can see its routers. */
function snapshotByOtherCopy(bin: string, module: string, { exportName, configFile }: Job): string {
  const args = [
    ...[bin, 'snapshot', module, '--locations'],
    ...(exportName === undefined ? [] : ['--export', exportName]),
    ...(configFile === undefined ? [] : ['--config', configFile]),
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...process.execArgv, ...args], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    env: { ...process.env, COLUMNS: '' },
  });
  if (status === 0) return stdout;
  const reason = stderr
    .trim()
    .split('\n')
    .at(-1)!
    .replace(/^bestmatch: /, '');
  throw new Error(
    `${quote(module)} has a copy of bestmatch of its own, which gave no snapshot. ${reason}`,
  );
}
