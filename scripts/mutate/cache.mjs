import { readdirSync } from 'node:fs';

const FOLDER = 'packages/core/src/cache';

/**
 * `loops` comes first, since it fails at once for mutants that would make the others hang. The slow
 * property tests of `index.test.ts` are left out: these examples catch each mutant, for any seed.
 */
const TESTS = [
  'cache/loops',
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
  runs: 10,
  leastScore: 100,
};
