import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { quote } from '#core/tooling';
import type { Invocation } from './arguments';
import type { Report } from './report';

export interface Job extends Invocation {
  readonly colour: boolean;
}

/** The child writes its report here. */
export const REPORT_FD = 3;
const STDERR_FD = 2;

/**
 * The user's code runs in a process whose standard output is our standard error. So nothing that
 * it prints, in whatever way, gets into the report, and nothing that it starts keeps us waiting.
 */
export async function runInChild(job: Job): Promise<Report> {
  const args = [...process.execArgv, require.resolve('./child'), JSON.stringify(job)];
  const child = spawn(process.execPath, args, { stdio: ['ignore', STDERR_FD, STDERR_FD, 'pipe'] });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      // The app may have a handler that shuts down slowly, or never.
      child.kill('SIGKILL');
      process.kill(process.pid, signal);
    });
  }

  const chunks: Buffer[] = [];
  child.stdio[REPORT_FD]!.on('data', (chunk: Buffer) => chunks.push(chunk));
  const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
  if (chunks.length > 0) return JSON.parse(Buffer.concat(chunks).toString()) as Report;
  throw new Error(
    `${subjectOf(job)} ended the process as it loaded, with ${signal ?? `code ${code}`}.`,
  );
}

/** Whose code a job runs, to start a message with. */
export function subjectOf({ command, module }: Job): string {
  return command === 'config' ? 'The config' : quote(module);
}
