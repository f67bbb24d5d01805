import type { ParsedRequest } from '../request/parsed-request';
import type { Bucket, FittingBucket } from '../select/bucket';
import { fittingOf, type RouteIndex } from '../select/route-index';
import { Cost } from './memory';
import type { InputReader } from './decision-tree';
import type { WinnerEntry } from './entries';
import type { Inputs } from './inputs';

/** The most inputs, and the most calls, on the way to one entry. More would cost more than they save. */
export const MAX_STEPS = 32;

/** What a reader gives if a pattern that the automaton does not follow fits the path. */
export const UNTRACKED_FITS = {};

/** What it takes to add an entry to the tree of one state and method. */
export interface EntryPlan<Handler> {
  readonly fitting: readonly FittingBucket<Handler>[];
  /** What each way through the tree reads first, before any call to a function of the user's. */
  readonly readers: readonly InputReader[];
  /** False if there are too many inputs to read them all. Each request then makes its own choice. */
  readonly isComplete: boolean;
  /** One route wins whatever the user's functions say of the others. */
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
  // The candidates of a choice depend on the host alone.
  const readers = isComplete ? (declared ?? []) : [inputs.readHost];
  if (untracked.length > 0) readers.unshift(untrackedReader(untracked));
  const cost = 4 * Cost.object + Cost.mapEntry * (near.length + readers.length);
  return { fitting, readers, isComplete, ignoresCalls: !declared, winners: [], cost };
}

/** The automaton follows neither what comes after a double star nor a framework's own matcher. */
function isTracked({ sample }: Bucket): boolean {
  const { pattern, native } = sample.written;
  return pattern.doubleStars === Number(pattern.open) && !(native?.match && !native.exact);
}

/** The state does not say whether these buckets fit. If one does, the cache has no answer. */
function untrackedReader(buckets: readonly Bucket[]): InputReader {
  return ({ path, settings }) =>
    buckets.some(({ sample }) => sample.variantOn(path, settings)) && UNTRACKED_FITS;
}
