// `npm run mutate -- [AREA | FILE | FILE:FROM-TO]...` runs Stryker. CONTRIBUTING.md has the details.
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { Stryker } from '@stryker-mutator/core';
import { AREAS } from './areas.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { concurrency: { type: 'string', default: `${availableParallelism()}` } },
});
const targets = positionals.length > 0 ? positionals : Object.keys(AREAS);
const { RUNS } = process.env;

/** The files and line ranges that the targets name in one area. */
function partsOf(name, wanted = targets) {
  const { source } = AREAS[name];
  if (wanted.includes(name)) return source;
  return wanted.filter((target) => source.includes(target.split(':')[0]));
}

function configOf(name) {
  const area = AREAS[name];
  return {
    area,
    mutate: partsOf(name),
    plugins: ['./scripts/mutate/mocha-runner.mjs'],
    testRunner: 'mocha',
    coverageAnalysis: 'perTest',
    concurrency: Number(values.concurrency),
    // A timeout counts as a kill, so only an endless loop may reach it, even on a busy machine.
    timeoutMS: 20_000,
    timeoutFactor: 4,
    testRunnerNodeArgs: ['--max-old-space-size=1024'],
    maxTestRunnerReuse: 150,
    ignorePatterns: ['dist', '.types', '/coverage', '/reports', '/.stryker-tmp'],
    disableTypeChecks: false,
    tempDirName: `.stryker-tmp/${name}`,
    cleanTempDir: 'always',
    reporters: ['clear-text', 'progress', 'html', 'json'],
    clearTextReporter: { reportTests: false, logTests: false },
    htmlReporter: { fileName: `reports/${name}.html` },
    jsonReporter: { fileName: `reports/${name}.json` },
    thresholds: { break: area.leastScore },
    warnings: { unknownOptions: false, slow: false },
  };
}

const names = Object.keys(AREAS);
for (const target of targets) {
  if (names.some((name) => partsOf(name, [target]).length > 0)) continue;
  console.error(`'${target}' is neither an area (${names.join(', ')}) nor a source file of one.`);
  process.exit(2);
}
for (const name of names.filter((one) => partsOf(one).length > 0)) {
  process.env.RUNS = RUNS ?? AREAS[name].runs;
  await new Stryker(configOf(name)).runMutationTest();
}
