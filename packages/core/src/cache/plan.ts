import type { ParsedRequest } from '../request/parsed-request';
import type { Bucket, FittingBucket } from '../select/bucket';
import { fittingOf, type RouteIndex } from '../select/route-index';
import { Cost } from './memory';
import type { InputReader } from './decision-tree';
import type { WinnerEntry } from './entries';
import type { Inputs } from './inputs';

/** The most inputs, and the most calls, on the way to one entry. A longer way would save no time. */
export const MAX_STEPS = 32;

/** What a reader gives if an untracked pattern fits the path. See `isTracked`. */
export const UNTRACKED_FITS = {};

/** All that the cache needs to add an entry to the tree of one state and method. */
export interface EntryPlan<Handler> {
  readonly fitting: readonly FittingBucket<Handler>[];
  /** What each way through the tree reads first, before any call to a function of the user's. */
  readonly readers: readonly InputReader[];
  /** False if there are too many inputs to read them all. Each request then makes its own choice. */
  readonly isComplete: boolean;
  /** True if one route always wins, so that the user's functions need not be called again. */
  readonly ignoresCalls: boolean;
  /** The first few winners of the tree, which later ways may share. */
  readonly winners: WinnerEntry<Handler>[];
  /** The bytes that it takes to keep the plan. */
  readonly cost: number;
}

/** The plan for the state and the method of a request. */
export function planFor<Handler>(
  request: ParsedRequest,
  index: RouteIndex<Handler>,
  inputs: Inputs,
): EntryPlan<Handler> {
  const near = index.bucketsNear(request.path);
  const untracked = near.filter((bucket) => !isTracked(bucket));
  const fitting = fittingOf(near.filter(isTracked), request.path, request.settings);
  const declared = inputs.readersFor(fitting, request);
  const isComplete = (declared?.length ?? 0) <= MAX_STEPS;
  // With too many inputs, the entry is a list of candidates. That list depends only on the host.
  const readers = isComplete ? (declared ?? []) : [inputs.readHost];
  if (untracked.length > 0) readers.unshift(untrackedReader(untracked));
  const cost = 4 * Cost.object + Cost.mapEntry * (near.length + readers.length);
  return { fitting, readers, isComplete, ignoresCalls: !declared, winners: [], cost };
}

/**
 * Whether the state alone says if a bucket fits. It does not for a pattern that goes on after a
 * double star, or for one whose framework's matcher may refuse a path.
 */
function isTracked({ sample }: Bucket): boolean {
  const { pattern, native } = sample.written;
  return pattern.doubleStars === Number(pattern.open) && !(native?.match && !native.exact);
}

/** Tries the untracked buckets on each request. If one fits, the engine answers without the cache. */
function untrackedReader(buckets: readonly Bucket[]): InputReader {
  return ({ path, settings }) =>
    buckets.some(({ sample }) => sample.variantOn(path, settings)) && UNTRACKED_FITS;
}
