#!/usr/bin/env node
import { pathToFileURL } from 'node:url';
import { parseArguments } from './arguments';
import { otherCommand, ownVersion } from './copies';
import { HELP } from './help';
import { failureReport, type Report } from './report';
import { runInChild } from './run-in-child';

async function run(args: readonly string[]): Promise<void> {
  const invocation = parseArguments(args);
  if (invocation === 'help') return print({ output: HELP, exitCode: 0 });
  if (invocation === 'version') return print({ output: ownVersion(), exitCode: 0 });
  const other = otherCommand(invocation.module);
  if (other !== undefined) return void (await import(pathToFileURL(other).href));

  const { NO_COLOR, TERM } = process.env;
  const colour = Boolean(process.stdout.isTTY) && !NO_COLOR && TERM !== 'dumb';
  print(await runInChild({ ...invocation, colour }));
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

void run(process.argv.slice(2)).catch((error: unknown) => print(failureReport(error)));
