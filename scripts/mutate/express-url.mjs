/** Express's decision to keep, rewrite, restart or refuse a URL. `areas.mjs` explains the fields. */
export const expressUrl = {
  source: ['decide', 'facts', 'guards'].map(
    (name) => `packages/express/src/canonical-url/${name}.ts`,
  ),
  tests: [
    'decide',
    'url-passes',
    'url-walks',
    'guards',
    'url-rule-edges',
    'mounting',
    'preset-for',
    'url-rule',
  ].map((name) => `packages/express/test/${name}.test.ts`),
  // The adapter hooks into Express and Node when it loads, so a process may load it only once.
  reloadsSource: false,
  runs: 20,
  leastScore: 100,
};
