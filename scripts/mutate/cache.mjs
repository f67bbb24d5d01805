import { readdirSync } from 'node:fs';

const FOLDER = 'packages/core/src/cache';

const TESTS = [
  'cache/answers',
  'cache/shortcuts',
  'cache/memory',
  'cache/params',
  'cache/user-functions',
  'cache',
  'cache/letter-table',
];

/** The automaton, and the answers that a table remembers. `areas.mjs` explains the fields. */
export const cache = {
  source: readdirSync(FOLDER).map((name) => `${FOLDER}/${name}`),
  tests: TESTS.map((name) => `packages/core/test/${name}.test.ts`),
  reloadsSource: true,
  runs: 2,
  leastScore: 0,
};
