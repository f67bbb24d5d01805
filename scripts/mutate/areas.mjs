/*
 * An *area* is some source to mutate, with the tests that must catch each mutant.
 *
 * - `source`: the files to mutate.
 * - `tests`: the test files, in the order in which they run. Put the quick ones first.
 * - `reloadsSource`: whether each mutant gets a fresh copy of the source's module-level state.
 * - `runs`: the default for `RUNS`, the number of cases that each property test draws.
 * - `leastScore`: the command fails if a lower percentage of the mutants is caught.
 */
import { readdirSync } from 'node:fs';
import { expressUrl } from './express-url.mjs';

const CORE = 'packages/core/src';
const coreTests = (...names) => names.map((name) => `packages/core/test/${name}.test.ts`);

export const AREAS = {
  cache: {
    source: readdirSync(`${CORE}/cache`).map((name) => `${CORE}/cache/${name}`),
    tests: coreTests('cache', 'index'),
    reloadsSource: true,
    runs: 10,
    leastScore: 0,
  },
  ranking: {
    source: [`${CORE}/select/rank.ts`, `${CORE}/pattern/compare.ts`],
    tests: coreTests('ranking'),
    reloadsSource: true,
    runs: 10,
    leastScore: 0,
  },
  'express-url': expressUrl,
};
