/** The order of routes, and the comparators of patterns. `areas.mjs` explains the fields. */
export const ranking = {
  source: ['select/rank', 'pattern/compare'].map((name) => `packages/core/src/${name}.ts`),
  tests: [
    'ranking',
    'ranking-ties',
    'comparators',
    'patterns',
    'conditions',
    'recorded-cases',
    'inspect/explain',
  ].map((name) => `packages/core/test/${name}.test.ts`),
  reloadsSource: true,
  runs: 10,
  leastScore: 100,
};
