/*
 * Reads one key of a query without parsing the rest. Whatever needs decoding is left to
 * `URLSearchParams`.
 */

/** Given in place of a value that can only be found by parsing the whole query. */
export const NEEDS_PARSING = null;

const PERCENT = 0x25;
const AMPERSAND = 0x26;
const PLUS = 0x2b;
const EQUALS = 0x3d;
const ASCII = 128;

/**
 * The value of a key that occurs once, or `undefined` if the key does not occur. For `mode`,
 * `/a?q=a%20b&mode=fast` gives `fast`, but `/a?mode=a%20b` and `/a?m%6Fde=fast` need parsing.
 */
export function soleQueryValue(
  url: string,
  name: string,
): string | undefined | typeof NEEDS_PARSING {
  let start = url.indexOf('?') + 1;
  if (start === 0) return undefined;
  if (url.includes('#')) return NEEDS_PARSING;
  let value: string | undefined;
  while (start < url.length) {
    const keyEnd = endOfPlainText(url, start, EQUALS);
    if (keyEnd < 0) return NEEDS_PARSING;
    let end: number;
    if (keyEnd - start === name.length && url.startsWith(name, start)) {
      end = endOfPlainText(url, keyEnd, AMPERSAND);
      if (end < 0 || value !== undefined) return NEEDS_PARSING;
      value = url.slice(keyEnd + 1, end);
    } else {
      end = url.indexOf('&', keyEnd);
      if (end < 0) break;
    }
    start = end + 1;
  }
  return value;
}

/** The offset of the next `stop` or `&`, or the URL's end. -1 if text before it needs decoding. */
function endOfPlainText(url: string, start: number, stop: number): number {
  for (let at = start; at < url.length; at++) {
    const char = url.charCodeAt(at);
    if (char === stop || char === AMPERSAND) return at;
    if (char === PERCENT || char === PLUS || char >= ASCII) return -1;
  }
  return url.length;
}
