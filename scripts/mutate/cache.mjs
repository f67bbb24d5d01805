import { readdirSync } from 'node:fs';

const FOLDER = 'packages/core/src/cache';

/** The automaton, and the answers that a table remembers. `areas.mjs` explains the fields. */
export const cache = {
  source: readdirSync(FOLDER).map((name) => `${FOLDER}/${name}`),
  tests: ['cache', 'index'].map((name) => `packages/core/test/${name}.test.ts`),
  reloadsSource: true,
  runs: 10,
  leastScore: 0,
};
