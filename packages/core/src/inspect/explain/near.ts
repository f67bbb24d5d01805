import { distance } from 'fastest-levenshtein';
import { methodRule } from '../../conditions/method';
import { quote } from '../../errors/text';
import { printSegment } from '../../path/print';
import { variantsOf } from '../../path/variant';
import { align, type Segments } from '../../pattern/align';
import { Pattern } from '../../pattern/pattern';
import { fitsSegment, foldCase, type Segment } from '../../pattern/segment';
import type { ParsedRequest } from '../../request/parsed-request';
import { Candidate } from '../../select/candidate';
import type { Engine } from '../../engine/engine';
import { compareText } from '../../select/rank';
import { describeConstraint } from '../describe';
import type { Suggestion } from './suggestion';

/** The one thing that keeps a path from fitting a pattern. */
interface Mismatch {
  /** Lower is likelier. */
  readonly cost: number;
  readonly reason: string;
}

const COST = { slash: 0, value: 2, typo: 1, segment: 4, otherMethod: 5 };

/** The routes that the likeliest single change to the path would fit, besides those that fit now. */
export function nearRoutes<Handler>(
  engine: Engine<Handler>,
  request: ParsedRequest,
  fitting: readonly Candidate<Handler>[],
): Suggestion<Handler>[] {
  const near: (Suggestion<Handler> & { cost: number })[] = [];
  for (const route of engine.routes) {
    if (fitting.some((candidate) => candidate.route === route)) continue;
    const mismatches = route.patterns.flatMap((written) => {
      const mismatch = mismatchOf(written.pattern, request.path);
      return mismatch ? { ...mismatch, written } : [];
    });
    const [mismatch] = mismatches.sort((a, b) => a.cost - b.cost);
    if (!mismatch) continue;
    const { written, reason } = mismatch;
    const candidate = new Candidate(route, variantsOf(written, engine.settings));
    const takesMethod = methodRule.match(route.conditions.of(methodRule)!, request, candidate);
    // Of two routes that are equally near, the one with fewer variables agrees with more of the
    // path.
    const { variables, segments } = written.pattern;
    const cost =
      mismatch.cost + (takesMethod ? 0 : COST.otherMethod) + variables / (segments.length + 1);
    near.push({ route, pattern: written.source, options: undefined, reason, cost });
  }
  near.sort((a, b) => a.cost - b.cost || compareText(a.pattern, b.pattern));
  const limit = Math.floor(near[0]?.cost ?? 0) + 1;
  return near.filter(({ cost }) => cost < limit).map(({ cost, ...suggestion }) => suggestion);
}

function mismatchOf(pattern: Pattern, path: Segments): Mismatch | undefined {
  const { segments, grammar } = pattern;
  const { values, keys } = path;
  const at = segments.findIndex(
    (segment, i) =>
      segment.kind === 'double-star' ||
      i >= values.length ||
      !fitsSegment(segment, values[i]!, keys[i]!),
  );
  const first = at < 0 ? segments.length : at;
  const [segment, value] = [segments[first], values[first]];
  if (segment?.kind === 'double-star') return undefined;
  const restFits = (from: number, start: number): boolean =>
    start <= values.length &&
    !!align(new Pattern('', segments.slice(from), grammar), {
      values: values.slice(start),
      keys: keys.slice(start),
    });

  if (segment && value && restFits(first + 1, first + 1)) {
    const mismatch = wrongText(segment, value);
    if (mismatch && (segment.kind !== 'mixed' || hasWord(segments))) return mismatch;
  }
  // A pattern is near a path of another length only if they have a word in common.
  if (value !== undefined && hasWord(segments) && restFits(first, first + 1)) {
    return value === ''
      ? { cost: COST.slash, reason: 'has one slash less than the path' }
      : { cost: COST.segment, reason: `has no segment for the path's ${quote(value)}` };
  }
  // A context path or prefix that was left out may have several segments.
  const literals = first === 0 ? segments.findIndex(({ kind }) => kind !== 'literal') : 0;
  const longest = Math.max(1, literals < 0 ? segments.length : literals);
  for (let end = first + 1; segment && end <= first + longest; end++) {
    const start = value === '' && first === values.length - 1 ? first + 1 : first;
    if (!hasWord(segments.toSpliced(first, end - first)) || !restFits(end, start)) continue;
    const missing = segments
      .slice(first, end)
      .map((one) => printSegment(one, 'message'))
      .join('/');
    return missing === ''
      ? { cost: COST.slash, reason: 'has one slash more than the path' }
      : { cost: COST.segment, reason: `needs ${quote(`/${missing}`)}, which the path lacks` };
  }
  return undefined;
}

function hasWord(segments: readonly Segment[]): boolean {
  return segments.some(({ kind, key }) => kind === 'literal' && key !== '');
}

function wrongText(segment: Segment, value: string): Mismatch | undefined {
  if (segment.kind === 'literal') {
    const { text } = segment;
    const edits = distance(foldCase(text), foldCase(value));
    // Two swapped letters are two edits.
    const letters = (word: string): string => [...foldCase(word)].sort().join('');
    const isShuffled = text.length < 5 && letters(text) === letters(value);
    const allowed = text.length >= 5 || isShuffled ? 2 : text.length >= 3 ? 1 : 0;
    if (edits > allowed) return undefined;
    const reason = `has ${quote(text)} where the path has ${quote(value)}`;
    return { cost: COST.typo + edits, reason };
  }
  const reason =
    segment.kind === 'variable' && segment.constraint
      ? `needs ${quote(segment.name)} to match ${describeConstraint(segment.constraint)}`
      : `needs a segment like ${quote(printSegment(segment, 'message'))}`;
  return { cost: COST.value, reason: `${reason}; the path has ${quote(value)}` };
}
