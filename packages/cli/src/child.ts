// The process in which the user's code runs. See `runInChild`.
import { existsSync } from 'node:fs';
import { Socket } from 'node:net';
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { FILE_VARIABLE } from '#config/tooling';
import { quote } from '#core/tooling';
import { check } from './commands/check';
import { config } from './commands/config';
import { diffFromExpress } from './commands/diff';
import { explain } from './commands/explain';
import { openapi } from './commands/openapi';
import { routes } from './commands/routes';
import { snapshot } from './commands/snapshot';
import { REPORT_FD, subjectOf, type Job } from './job/job';
import { failureReport, type Report } from './job/report';
import { chooseExport } from './load/choose-export';
import { describeThrown, importModule } from './load/import-module';
import { usesBestmatch } from './load/routing';
import { takeOverChecks } from './load/take-over-checks';

const COMMANDS = { routes, explain, check, openapi, snapshot, diff: diffFromExpress };

/** The commands that also work on an app whose routes are all Express's own. */
const FOR_ANY_APP = ['routes', 'explain', 'snapshot'];

async function run(job: Job): Promise<Report> {
  if (job.configFile !== undefined) useConfig(job.configFile);
  if (job.command === 'config') return config(job);
  takeOverChecks();
  const routing = await chooseExport(await importModule(job.module), job.exportName);
  // An Express router checks itself once the code that adds its routes has had its turn.
  await setImmediate();
  if (!usesBestmatch(routing) && !FOR_ANY_APP.includes(job.command)) {
    throw new Error(`${subjectOf(job)} has an app that does not use bestmatch.`);
  }
  return COMMANDS[job.command](routing, job);
}

/**
 * Sets the environment variable, so that the module's own call of `loadOptions` reads the file too.
 */
function useConfig(file: string): void {
  if (!existsSync(file)) throw new Error(`--config names ${quote(file)}, which does not exist.`);
  process.env[FILE_VARIABLE] = resolve(file);
}

let isDone = false;

function finish(report: Report): void {
  if (isDone) return;
  isDone = true;
  new Socket({ fd: REPORT_FD, readable: false }).end(JSON.stringify(report), () => process.exit());
}

// The job is taken out of `process.argv`, since the app may read its arguments.
const job = JSON.parse(process.argv.pop()!) as Job;
const subject = subjectOf(job);
const fail = (message: string): void => finish(failureReport(message));

process.on('uncaughtException', (error) => fail(`${subject} failed: ${describeThrown(error)}`));
process.on('beforeExit', () => {
  // Code that waits for this event, as `waitForServed` does, gets its turn first.
  void setImmediate().then(() => fail(`${subject} waits for a promise that nothing will settle.`));
});
void run(job).catch(failureReport).then(finish);
