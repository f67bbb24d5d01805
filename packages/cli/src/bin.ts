#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArguments } from './arguments';
import { HELP } from './help';
import { failureReport, type Report } from './report';
import { runInChild } from './run-in-child';

async function run(args: readonly string[]): Promise<Report> {
  const invocation = parseArguments(args);
  if (invocation === 'help') return { output: HELP, exitCode: 0 };
  if (invocation === 'version') {
    const manifest = readFileSync(join(__dirname, '../../../package.json'), 'utf8');
    return { output: (JSON.parse(manifest) as { version: string }).version, exitCode: 0 };
  }
  const { NO_COLOR, TERM } = process.env;
  const colour = Boolean(process.stdout.isTTY) && !NO_COLOR && TERM !== 'dumb';
  return runInChild({ ...invocation, colour });
}

function print({ output, notes = [], exitCode }: Report): void {
  // A reader such as `head` may leave early, and that is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') print(failureReport(error));
  });
  if (output !== undefined) process.stdout.write(`${output}\n`);
  for (const note of notes) process.stderr.write(`bestmatch: ${note}\n`);
  // `process.exit` would cut off what a pipe has not yet taken.
  process.exitCode = exitCode;
}

void run(process.argv.slice(2)).catch(failureReport).then(print);
