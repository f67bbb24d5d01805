#!/usr/bin/env node
/*
 * The `bestmatch` command. This process reads the arguments into a job, and prints a report. In
 * between, a child process (`child.ts`) loads the user's module and runs one of `commands/`.
 *
 * The user's code never runs here, so it cannot write into the report or keep the command alive.
 */
import { pathToFileURL } from 'node:url';
import { parseArguments } from './job/arguments';
import { diff } from './commands/diff';
import { otherCommand, ownVersion } from './copies';
import { HELP } from './help';
import { failureReport, type Report } from './job/report';
import { readSide } from './read-side';
import { runInChild } from './run-in-child';
import { screenOf } from './text/screen';
import { wrap } from './text/width';

async function run(args: readonly string[]): Promise<void> {
  const invocation = parseArguments(args);
  if (invocation === 'help') return print({ output: HELP, exitCode: 0 });
  if (invocation === 'version') return print({ output: ownVersion(), exitCode: 0 });
  const job = { ...invocation, screen: screenOf(process.stdout) };
  if (job.before !== undefined) {
    return print(diff(await readSide(job.before, job), await readSide(job.module, job), job));
  }
  const other = otherCommand(job.module);
  if (other !== undefined) return void (await import(pathToFileURL(other).href));

  print(await runInChild(job));
}

function print({ output, notes = [], exitCode }: Report): void {
  // A reader such as `head` may leave early, and that is no fault.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') print(failureReport(error));
  });
  if (output !== undefined) process.stdout.write(`${output}\n`);
  const { width = Infinity } = screenOf(process.stderr);
  for (const line of notes.flatMap((note) => `bestmatch: ${note}`.split('\n'))) {
    // An indented line is a pattern, or the mark under one of its characters.
    process.stderr.write(`${line.startsWith(' ') ? line : wrap(line, width).join('\n')}\n`);
  }
  // `process.exit` would cut off what a pipe has not yet taken.
  process.exitCode = exitCode;
}

void run(process.argv.slice(2)).catch((error: unknown) => print(failureReport(error)));
