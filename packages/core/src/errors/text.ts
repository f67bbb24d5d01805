import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 200;
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Spells out control characters, so that the text cannot steer a terminal or split a log line. */
export function printable(text: string): string {
  return text.replace(
    INVISIBLE,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Shows any value on one line of a message. */
export function quote(value: unknown): string {
  if (typeof value === 'string') {
    const short = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value;
    return `'${printable(short)}'`;
  }
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  if (value instanceof Promise) return 'a promise (is an await missing?)';
  if (value instanceof RegExp || value instanceof Date) return printable(String(value));
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Joins words as a sentence would: `a, b or c`. */
export function listOf(words: Iterable<string>, conjunction: 'or' | 'and' = 'or'): string {
  const distinct = [...new Set(words)];
  const last = distinct.pop() ?? '';
  return distinct.length === 0 ? last : `${distinct.join(', ')} ${conjunction} ${last}`;
}

/** The known word that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let fewestEdits = Infinity;
  for (const candidate of known) {
    const meant = candidate.toLowerCase();
    const edits = distance(typed, meant);
    const shortened = typed.length > 3 && meant.includes(typed);
    if (edits < fewestEdits && (shortened || edits <= Math.max(2, meant.length / 3))) {
      best = candidate;
      fewestEdits = edits;
    }
  }
  return best;
}
