/*
 * An *area* is some source to mutate, with the tests that must catch each mutant.
 *
 * - `source`: the files to mutate.
 * - `tests`: the test files, in the order in which they run. Put the quick ones first.
 * - `reloadsSource`: whether each mutant gets a fresh copy of the source's module-level state.
 * - `runs`: the default for `RUNS`, the number of cases that each property test draws.
 * - `leastScore`: the command fails if a lower percentage of the mutants is caught.
 */
import { cache } from './cache.mjs';
import { expressUrl } from './express-url.mjs';
import { ranking } from './ranking.mjs';

export const AREAS = { cache, ranking, 'express-url': expressUrl };
