import { printable } from '#core/tooling';
import { widthOf, wrap } from './width';

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Tone = keyof typeof CODES;

/** Text from a route or a request, with the tone to show it in. */
export type Span = string | readonly [text: string, tone: Tone];

/**
 * A span as text for the terminal. Control characters are escaped, so only our own colours get
 * through.
 */
export function paint(span: Span, colour: boolean): string {
  if (typeof span === 'string') return printable(span);
  const [text, tone] = span;
  return colour && text !== '' ? `\x1b[${CODES[tone]}m${printable(text)}\x1b[0m` : printable(text);
}

export function sizeOf(span: Span): number {
  return widthOf(paint(span, false));
}

/** A span for each line, in the same tone. */
export function wrapSpan(span: Span, width: number): Span[] {
  const lines = wrap(paint(span, false), width);
  return typeof span === 'string' ? lines : lines.map((line) => [line, span[1]]);
}
