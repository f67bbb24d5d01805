import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { BestmatchError } from 'bestmatch';
import { loadOptions } from 'bestmatch/config';

const root = realpathSync(mkdtempSync(join(tmpdir(), 'bestmatch-config-')));
process.once('exit', () => rmSync(root, { recursive: true, force: true }));

/** Writes files into a new folder, and gives its path. An object is written as JSON. */
export function project(files = {}) {
  const folder = mkdtempSync(join(root, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

export const load = (files, parameters = {}) =>
  loadOptions({ cwd: project(files), env: {}, ...parameters });

/** The error of a load that must fail, which is always one of ours. */
export async function failure(loading) {
  const error = await loading.then(
    (result) => expect.fail(`It loaded: ${JSON.stringify(result)}`),
    (thrown) => thrown,
  );
  expect(error).to.be.instanceOf(BestmatchError);
  return error;
}

export async function expectFailure(loading, ...parts) {
  const { message } = await failure(loading);
  for (const part of parts) expect(message).to.include(part);
}
