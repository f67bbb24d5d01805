const HEX = '[0-9a-f]';
const MORE = `%[89ab]${HEX}`;

/** One escaped character, by the table of well-formed UTF-8 in RFC 3629, section 4. */
const ESCAPED_CHARACTER = new RegExp(
  [
    `%[0-7]${HEX}`,
    `%(?:c[2-9a-f]|d${HEX})${MORE}`,
    `%(?:e0%[ab]${HEX}|ed%[89]${HEX}|e[1-9a-cef]${MORE})${MORE}`,
    `%(?:f0%[9ab]${HEX}|f4%8${HEX}|f[1-3]${MORE})${MORE}${MORE}`,
  ].join('|'),
  'iy',
);

/** The offset after the escaped character at `at`, or -1 if the escape is broken. */
function escapeEnd(raw: string, at: number): number {
  ESCAPED_CHARACTER.lastIndex = at;
  return ESCAPED_CHARACTER.test(raw) ? ESCAPED_CHARACTER.lastIndex : -1;
}

/**
 * The text with its escapes decoded, or `undefined` if one is broken. The escapes are checked
 * first, because throwing is slow and a client could send a thousand broken segments.
 */
export function decode(raw: string): string | undefined {
  let at = raw.indexOf('%');
  if (at < 0) return raw;
  for (; at >= 0; at = raw.indexOf('%', at)) {
    at = escapeEnd(raw, at);
    if (at < 0) return undefined;
  }
  return decodeURIComponent(raw);
}

/** The part of well-escaped text that decodes to the given range of its value. */
export function rawSlice(raw: string, from = 0, to = Infinity): string {
  if (!raw.includes('%') || (from === 0 && to === Infinity)) return raw.slice(from, to);
  const fourBytes = '%00%00%00%00'.length;
  let start = raw.length;
  let at = 0;
  for (let decoded = 0; at < raw.length && decoded < to;) {
    if (decoded === from) start = at;
    const end = raw[at] === '%' ? Math.max(escapeEnd(raw, at), at + 1) : at + 1;
    decoded += end - at === fourBytes ? 2 : 1;
    at = end;
  }
  return raw.slice(start, at);
}

function escapeAll(text: string): string {
  return encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'));
}

/** Escapes what a segment cannot hold as it is (RFC 3986, section 3.3), and semicolons. */
export function escapeSegment(text: string): string {
  return text.replace(/[^\w\-.~!$&'()*+,=:@]+/g, escapeAll);
}

/** Escapes the characters that a URL in a header cannot hold, such as a backslash or a space. */
export function escapeStrays(url: string): string {
  return url.replace(/[^\w\-.~!$&'()*+,=:@;/?%[\]]+/g, escapeAll);
}

/** Unescapes letters, digits and `-._~`, which mean the same either way. */
export function unescapeUnreserved(raw: string): string {
  if (!raw.includes('%')) return raw;
  return raw.replace(/%(?:2[de]|3\d|[46][1-9a-f]|[57][\da]|5f|7e)/gi, decodeURIComponent);
}

/** Whether a path escapes a letter or a digit, as `/%61dmin` does. No client needs to do that. */
export function hasEscapedAlphanumeric(url: string): boolean {
  const at = url.search(/%(?:3\d|[46][1-9a-f]|[57][\da])|\?/i);
  return at >= 0 && url[at] === '%';
}
