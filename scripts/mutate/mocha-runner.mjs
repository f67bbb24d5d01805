/*
 * Lets Stryker run mocha. Stryker's own plugin supports only mocha 11 and older. It also loads the
 * source once for many mutants, so a mutant that corrupts a module's state, such as the cache's pool
 * of memory, would fail the tests of every later mutant.
 */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { commonTokens, declareClassPlugin, PluginKind } from '@stryker-mutator/api/plugin';
import {
  determineHitLimitReached,
  DryRunStatus,
  TestStatus,
  toMutantRunResult,
} from '@stryker-mutator/api/test-runner';
import Mocha from 'mocha';

const require = createRequire(import.meta.url);

/** The instrumented source reads the active mutant from here, and records its coverage here. */
const shared = (globalThis.__stryker__ ??= {});

/** Removes these files from `require.cache`, with every file that imports one, however indirectly. */
function unload(files) {
  const loaded = Object.values(require.cache);
  const stale = new Set(files);
  for (const file of stale) {
    delete require.cache[file];
    for (const { filename, children } of loaded) {
      if (children.some((child) => child.filename === file)) stale.add(filename);
    }
  }
}

class MochaRunner {
  static inject = [commonTokens.options];

  constructor({ area }) {
    this.area = area;
  }

  /** Where this is false, Stryker starts a new process for each mutant in code that runs on load. */
  capabilities() {
    return { reloadEnvironment: this.area.reloadsSource };
  }

  async init() {
    // The working directory is Stryker's sandbox, so tsx maps `bestmatch` to the mutated source.
    require('tsx/cjs');
  }

  async dryRun() {
    const result = await this.run();
    // The sandbox shares `node_modules`, whose workspace links lead back to the real packages.
    const realPackages = resolve(import.meta.dirname, '../../packages');
    const unmutated = Object.keys(require.cache).find((file) => file.startsWith(realPackages));
    if (unmutated) throw new Error(`A test loaded ${unmutated}, which is outside the sandbox.`);
    return { ...result, mutantCoverage: shared.mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter, hitLimit }) {
    Object.assign(shared, { activeMutant: activeMutant.id, hitLimit, hitCount: 0 });
    const result = await this.run(testFilter && new Set(testFilter));
    return toMutantRunResult(determineHitLimitReached(shared.hitCount, hitLimit) ?? result);
  }

  /** Runs the tests with these titles, or all tests, up to the first failure. */
  async run(titles) {
    const { source, tests: files, reloadsSource } = this.area;
    if (reloadsSource) unload(source.map((file) => resolve(file)));
    const tests = [];
    // Each file is loaded only when its turn comes, since most mutants die in the first.
    for (const file of files) {
      if (titles && ![...titles].some((title) => title.startsWith(`${file}: `))) continue;
      tests.push(...(await runFile(file, titles)));
      if (tests.at(-1)?.status === TestStatus.Failed) break;
    }
    return { status: DryRunStatus.Complete, tests };
  }
}

async function runFile(file, titles) {
  const results = [];
  const titleOf = (test) => `${file}: ${test.fullTitle()}`;
  const record = (id, timeSpentMs, error) => {
    const status = error ? TestStatus.Failed : TestStatus.Success;
    results.push({ id, name: id, status, timeSpentMs, failureMessage: error?.message });
  };
  // Stryker has its own time limit. Mocha's would count a slow machine as a kill.
  const mocha = new Mocha({ bail: true, timeout: 0, reporter: class {} }).addFile(file);
  shared.currentTestId = undefined;
  try {
    unload([resolve(file)]);
    mocha.loadFiles();
  } catch (error) {
    record(file, 0, error);
    return results;
  }
  const select = (suite) => {
    suite.tests = suite.tests.filter((test) => !titles || titles.has(titleOf(test)));
    for (const test of suite.tests) test.timeout(0);
    suite.suites.forEach(select);
  };
  select(mocha.suite);
  mocha.files = [];
  await new Promise((done) =>
    mocha
      .run(done)
      .on('test', (test) => (shared.currentTestId = titleOf(test)))
      .on('pass', (test) => record(titleOf(test), test.duration))
      .on('fail', (test, error) => record(titleOf(test), 0, error)),
  );
  mocha.dispose();
  return results;
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'mocha', MochaRunner)];
