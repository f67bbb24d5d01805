import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { findTsx, isTypeScript } from '#config/tooling';
import { REPORT_FD, subjectOf, type Job } from './job/job';
import type { Report } from './job/report';

/** In Node's flags, a sign that the user has chosen how TypeScript is run. */
const OWN_LOADER = /\b(tsx|ts-node|swc|oxc|jiti|babel|esbuild)\b|--(experimental-)?loader\b/;
const STDERR_FD = 2;

/**
 * The user's code runs in a process whose standard output is our standard error. So nothing that
 * it prints, in whatever way, gets into the report, and nothing that it starts keeps us waiting.
 */
export async function runInChild(job: Job): Promise<Report> {
  const args = [
    ...process.execArgv,
    ...loaderFor(job),
    require.resolve('./child'),
    JSON.stringify(job),
  ];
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

/**
 * Node's flags for running TypeScript. They hold for the whole child process, so the app, its
 * config and all their imports load alike.
 */
function loaderFor({ module }: Job): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  const tsx = isTypeScript(module) && !OWN_LOADER.test(flags) && findTsx(module, 'tsx');
  return tsx ? ['--import', pathToFileURL(tsx).href] : [];
}
