import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { project } from '../../config/test/project';

export const ROOT = join(__dirname, '../../..');
export const BIN = join(ROOT, 'packages/cli/dist/bin.js');

/** A project with these files, in which the built package and its hosts are installed. */
export function installed(files, { express = 'express', fastify = 'fastify' } = {}) {
  const folder = project({ 'package.json': {}, ...files });
  const link = (name, target) =>
    symlinkSync(target, join(folder, 'node_modules', name), 'junction');
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  if (!('node_modules/bestmatch/package.json' in files)) link('bestmatch', ROOT);
  link('express', join(ROOT, 'node_modules', express));
  link('fastify', join(ROOT, 'node_modules', fastify));
  return folder;
}

/** Runs the built command. `node` is for Node itself. */
export async function bestmatch(cwd, args, { env = {}, node = [] } = {}) {
  const child = spawn(process.execPath, [...node, BIN, ...args], {
    cwd,
    env: { ...process.env, NO_COLOR: '', COLUMNS: '', TERM: 'xterm', ...env },
  });
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (chunk) => (printed.stdout += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk) => (printed.stderr += chunk));
  const [code] = await once(child, 'close');
  return { ...printed, code };
}

/** A CommonJS module that exports a table. Its first mapping is on line 2. */
export function tableModule(mappings, options = {}) {
  return [
    `const table = (module.exports = require('bestmatch').createRouteTable(${JSON.stringify(options)}));`,
    ...mappings.map((mapping) => `table.add(${JSON.stringify(mapping)}, () => {});`),
  ].join('\n');
}

export const lines = (...all) => `${all.join('\n')}\n`;
