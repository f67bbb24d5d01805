import { BestmatchError } from '../errors/error';
import { printable, quote } from '../errors/text';
import { reasonOf, regexAdvice, type Constraint } from './constraint';
import { mixed } from './mixed';
import { Pattern } from './pattern';
import { DOUBLE_STAR, literal, ONE_CHARACTER, STAR } from './segment';
import type { Grammar, Piece, Segment, Variable } from './segment';
import { constraintFor } from './variable-types';

const NAME = /^[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$-]*/u;
const COLON_NAME = /^:([\p{L}_$][\p{L}\p{M}\p{N}_$-]*)/u;

/** Reads a pattern in our grammar, or throws an error that points at the character at fault. */
export function parse(written: string, grammar: Grammar): Pattern {
  const { separator } = grammar;
  const rooted = separator === '/';
  const source = rooted && written !== '' && !written.startsWith('/') ? `/${written}` : written;
  const segments: Segment[] = [];
  const names: string[] = [];
  for (let start = rooted ? 1 : 0; start <= source.length;) {
    const end = segmentEnd(source, start, separator);
    const text = source.slice(start, end);
    let segment = grammar.segments.get(text);
    if (!segment) grammar.segments.set(text, (segment = parseSegment(source, start, end, grammar)));

    for (const name of namesIn(segment)) {
      if (names.includes(name)) {
        const advice = `Two variables are named ${quote(name)}. Rename one of them.`;
        fail(source, start + text.lastIndexOf(name), advice);
      }
      names.push(name);
    }
    segments.push(segment);
    start = end + 1;
  }
  return new Pattern(source, segments, grammar);
}

/** Writes text so that a pattern reads it as a literal. */
export function escapeLiteral(text: string): string {
  return text.replace(/[\\{}*?:/]/g, '\\$&');
}

export function namesIn(segment: Segment | Piece): string[] {
  if (segment.kind === 'mixed') return segment.pieces.flatMap(namesIn);
  return 'name' in segment && segment.name !== undefined ? [segment.name] : [];
}

function fail(source: string, at: number, advice: string): never {
  const pointer = `${' '.repeat(printable(source.slice(0, at)).length)}^`;
  throw new BestmatchError(
    'BESTMATCH_INVALID_PATTERN',
    `The pattern ${quote(source)} is wrong at offset ${at}. ${printable(advice)}\n` +
      `  ${printable(source)}\n  ${pointer}`,
  );
}

function segmentEnd(source: string, start: number, separator: string): number {
  let at = start;
  for (; at < source.length && source[at] !== separator; at++) {
    if (source[at] === '{') at = closingBrace(source, at);
    else if (source[at] === '\\' && ++at === source.length) {
      fail(source, at - 1, 'A backslash needs a character after it. For a backslash, write \\\\.');
    }
  }
  return at;
}

/** Finds the `}` for a `{`. Braces nest, unless a regex escapes them or has them in a class. */
function closingBrace(source: string, open: number): number {
  let depth = 0;
  let classStart = -1;
  for (let at = open; at < source.length; at++) {
    const char = source[at];
    if (char === '\\') at++;
    else if (classStart >= 0) classStart = char === ']' ? -1 : classStart;
    else if (char === '[') classStart = at;
    else if (char === '{') depth++;
    else if (char === '}' && --depth === 0) return at;
  }
  if (classStart >= 0) fail(source, classStart, 'This [ is never closed. Add a ].');
  fail(source, open, 'This { is never closed. Add a }, or write \\{ for the character.');
}

function parseSegment(source: string, start: number, end: number, grammar: Grammar): Segment {
  const text = source.slice(start, end);
  if (text === '**') return DOUBLE_STAR;
  if (text.startsWith('{*') && closingBrace(source, start) === end - 1) {
    const name = readName(source, start + 2);
    if (name.length !== text.length - '{*}'.length) {
      fail(source, start + 2 + name.length, `This takes only a name. Write {*${name}}.`);
    }
    return { kind: 'double-star', name, key: '**' };
  }
  const colonName = COLON_NAME.exec(text)?.[1];
  if (colonName !== undefined) {
    if (text === `:${colonName}`) return variable(colonName, undefined);
    const advice =
      `:${colonName} must be a whole segment. Write {${colonName}} beside other text, ` +
      `{${colonName}:regex} for a constraint, two paths for an optional part, or \\: for a colon.`;
    fail(source, start + 1 + colonName.length, advice);
  }

  const pieces = parsePieces(source, start, end, grammar);
  const [first = literal('', grammar)] = pieces;
  if (pieces.length <= 1 && first.kind !== 'one') {
    if (grammar.separator === '/' && first.kind === 'literal' && /^\.\.?$/.test(first.text)) {
      fail(
        source,
        start,
        'A request with a . or .. segment is refused. Write the path without it.',
      );
    }
    return first;
  }
  try {
    return mixed(pieces, grammar);
  } catch (error) {
    fail(source, start, `These regexes cannot share a segment (${reasonOf(error)}). Simplify one.`);
  }
}

function parsePieces(source: string, start: number, end: number, grammar: Grammar): Piece[] {
  const pieces: Piece[] = [];
  let text = '';
  const add = (piece?: Piece): void => {
    if (text !== '') pieces.push(literal(text, grammar));
    if (piece) pieces.push(piece);
    text = '';
  };
  for (let at = start; at < end; at++) {
    const char = source[at]!;
    if (char === '{') {
      const close = closingBrace(source, at);
      add(parseVariable(source, at, close, grammar));
      at = close;
    } else if (char === '}') {
      fail(source, at, 'This } closes nothing. Add a {, or write \\} for the character.');
    } else if (char === '*' && at + 1 < end && source[at + 1] === '*') {
      const example = ['**', '*.js'].join(grammar.separator);
      fail(source, at, `** must be a whole segment, as in ${example}. Within a segment, write *.`);
    } else if (char === '*') add(STAR);
    else if (char === '?') add(ONE_CHARACTER);
    else text += char === '\\' ? source[++at] : char;
  }
  add();
  return pieces;
}

function parseVariable(source: string, open: number, close: number, grammar: Grammar): Variable {
  if (source[open + 1] === '*') {
    fail(source, open, '{*name} must be a whole segment. Within a segment, write {name}.');
  }
  const name = readName(source, open + 1);
  const afterName = open + 1 + name.length;
  if (afterName === close) return variable(name, undefined);
  if (source[afterName] !== ':') {
    const advice = `A name holds only letters, digits, _, $ and -. Write {${name}} or {${name}:regex}.`;
    fail(source, afterName, advice);
  }
  const regex = source.slice(afterName + 1, close);
  if (regex === '') fail(source, close, `The regex is missing. Write {${name}} or {${name}:\\d+}.`);
  try {
    return variable(name, constraintFor(regex, grammar));
  } catch (error) {
    fail(source, afterName + 1, regexAdvice(regex, error, grammar, `{${name}:\\d+}`));
  }
}

function readName(source: string, at: number): string {
  return (
    NAME.exec(source.slice(at))?.[0] ??
    fail(source, at, 'A variable needs a name, as in {id}. For the character, write \\{.')
  );
}

export function variable(name: string, constraint: Constraint | undefined): Variable {
  return { kind: 'variable', name, constraint, key: `{${constraint?.source ?? ''}}` };
}
