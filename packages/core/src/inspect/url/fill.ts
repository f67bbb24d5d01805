import { listOf, quote } from '../../errors/text';
import { escapeSegment } from '../../path/escape';
import type { RoutePattern } from '../../path/variant';
import { isDotSegment } from '../../path/read';
import { namesIn } from '../../pattern/parse';
import { piecesOf, type Piece } from '../../pattern/segment';
import { describeConstraint } from '../describe';
import type { Fail } from './failure';
import type { LinkValues } from './values';

/** A framework's wildcard as the whole last segment: `*name`, or a bare `*`, whose name is `*`. */
const NATIVE_WILDCARD = /^(?:[^*]*\/)?\*([\p{L}\p{N}_$]*)\}?$/u;

/** The names of the variables that a pattern needs values for. */
export function variablesOf({ pattern, native }: RoutePattern): string[] {
  const names = pattern.segments.flatMap(namesIn);
  const wildcard = native?.shape.endsWith('**') && NATIVE_WILDCARD.exec(native.source);
  return wildcard ? [...names, wildcard[1] || '*'] : names;
}

/** Whether a variable is in the part that the framework reads, and not in a group or prefix. */
export function isNativeVariable(name: string, written: RoutePattern): boolean {
  const { pattern, native, nativeSegments } = written;
  const outer = pattern.segments.slice(0, pattern.segments.length - nativeSegments);
  return !!native && !outer.flatMap(namesIn).includes(name);
}

/**
 * Why no path can be built from the pattern, such as `/files/*`, or `undefined` if one can. A `**`
 * is no obstacle, since it may take nothing.
 */
export function whyUnfillable({ pattern, native, source }: RoutePattern): string | undefined {
  // The shape of a native pattern has a stand-in wherever our grammar cannot say what the path
  // does.
  const hasStandIn =
    native &&
    (native.opaque ||
      (native.shape.includes('**') && !NATIVE_WILDCARD.test(native.source)) ||
      pattern.segments.flatMap(namesIn).some((name) => !source.includes(name)));
  if (hasStandIn) {
    return `Only the framework can read ${quote(source)}. Write it with {name} and {*name} instead.`;
  }
  const isWildcard = ({ kind }: Piece): boolean => kind === 'star' || kind === 'one';
  return pattern.segments.some(
    (part) => part.kind !== 'double-star' && piecesOf(part).some(isWildcard),
  )
    ? `No value says what to put for the wildcard in ${quote(source)}. Write a variable there.`
    : undefined;
}

/** The escaped path of a fillable pattern whose variables all have values. */
export function fill(written: RoutePattern, values: LinkValues, fail: Fail): string {
  const { segments } = written.pattern;
  const nativeWildcard = variablesOf(written)[segments.flatMap(namesIn).length];
  const texts = segments.flatMap((segment, i) => {
    if (segment.kind !== 'double-star') {
      return piecesOf(segment)
        .map((piece) => textOf(piece, written, values, fail))
        .join('');
    }
    const name = segment.name ?? (i === segments.length - 1 ? nativeWildcard : undefined);
    return name === undefined ? [] : restSegments(name, values.get(name)!, written, fail);
  });

  const dots = texts.find(isDotSegment);
  if (dots !== undefined) fail(`A path cannot have the segment ${quote(dots)}, however escaped.`);
  const path = `/${texts.map(escapeSegment).join('/')}`;
  if (path.startsWith('//')) {
    fail(`A browser would read ${quote(path)} as the address of another host.`);
  }
  return path;
}

function textOf(piece: Piece, { native }: RoutePattern, values: LinkValues, fail: Fail): string {
  if (piece.kind !== 'variable') return piece.kind === 'literal' ? piece.text : '';
  const { name, constraint } = piece;
  const value = values.get(name);
  if (typeof value !== 'string') fail(`The value of ${quote(name)} cannot be a list.`);
  if (value === '' && !native?.emptyVariables) fail(`The value of ${quote(name)} cannot be empty.`);
  if (constraint && !constraint.test(value)) {
    fail(
      `The value of ${quote(name)} must match ${describeConstraint(constraint)}, and ${quote(value)} does not.`,
    );
  }
  return value;
}

function restSegments(
  name: string,
  value: string | readonly string[],
  written: RoutePattern,
  fail: Fail,
): readonly string[] {
  if (typeof value !== 'string') return value;
  // A framework's wildcard takes what follows the slash before it.
  if (isNativeVariable(name, written) && !written.native!.source.startsWith('*'))
    return value.split('/');
  if (value !== '' && !value.startsWith('/')) {
    const spellings = listOf([quote(`/${value}`), 'a list of segments']);
    fail(`The value of ${quote(name)} has its leading slash. Write ${spellings}.`);
  }
  return value
    .split('/')
    .slice(1)
    .map((text) => text.replace(/%2F|%5C/g, decodeURIComponent));
}
