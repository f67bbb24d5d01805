/**
 * The settings of a property test, for `fc.assert` or `fc.sample`. The environment variables `RUNS`
 * and `SEED` override the test's own.
 */
export function runs(numRuns, seed = 1) {
  const { RUNS, SEED } = process.env;
  return { numRuns: Number(RUNS ?? numRuns), seed: Number(SEED ?? seed) };
}
