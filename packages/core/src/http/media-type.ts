/*
 * The syntax of the HTTP headers that routing reads. Nothing here knows of routes or options.
 *
 * A *media type* is `text/csv`, and a *range* is one with a wildcard, such as `text/*`. The
 * *essence* leaves out the parameters: that of `text/csv;profile=slim` is `text/csv`.
 *
 * These functions take a client's text: they never throw, and give `undefined` for what they cannot
 * read.
 */

/** A media type, or a range of them such as `text/*` or `application/*+json`. */
export interface MediaType {
  /** In lower case, as are `subtype` and `essence`. */
  readonly type: string;
  readonly subtype: string;
  /** `type/subtype` */
  readonly essence: string;
  /** 0 for `text/csv`, 1 for `application/*+json`, 2 for `text/*`, and 3 for any type at all. */
  readonly wildcards: number;
  /** All that follows the subtype, as written. */
  readonly parameters: string;
  /**
   * The parameters' values without their quotes, by name in lower case. Of a repeated name, the
   * first value is kept.
   */
  readonly values: ReadonlyMap<string, string>;
}

/** RFC 9110, section 5.6.2. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

const NO_VALUES: ReadonlyMap<string, string> = new Map();

export const ANY_TYPE: MediaType = parseMediaType('*/*')!;

export function parseMediaType(text: string): MediaType | undefined {
  const end = text.includes(';') ? text.indexOf(';') : text.length;
  const written = text.slice(0, end).trim().toLowerCase();
  // Java's HTTP client sends a bare star.
  const essence = written === '*' ? '*/*' : written;
  const slash = essence.indexOf('/');
  const type = essence.slice(0, slash);
  const subtype = essence.slice(slash + 1);
  if (slash < 0 || !TOKEN.test(type) || !TOKEN.test(subtype)) return undefined;
  if (type === '*' && subtype !== '*') return undefined;
  const wildcards = type === '*' ? 3 : subtype === '*' ? 2 : subtype.startsWith('*+') ? 1 : 0;
  const parameters = text.slice(end);
  return { type, subtype, essence, wildcards, parameters, values: parseParameters(parameters) };
}

/** Whether every type that `inner` stands for is in `range`, parameters aside. */
export function includes(range: MediaType, inner: MediaType): boolean {
  if (range.type === '*' || range.essence === inner.essence) return true;
  if (range.type !== inner.type || range.wildcards === 0) return false;
  return range.subtype === '*' || inner.subtype.endsWith(range.subtype.slice(1));
}

/** Whether `range` includes `inner`, and they agree on each parameter that both name. */
export function fits(range: MediaType, inner: MediaType): boolean {
  return includes(range, inner) && sharedParameters(range, inner) >= 0;
}

export function countedParameters({ values }: MediaType): number {
  return [...values.keys()].filter(counts).length;
}

/** How many parameters both types have, `charset` and `q` aside. -1 if they disagree on one. */
export function sharedParameters(a: MediaType, b: MediaType): number {
  if (a.values.size > b.values.size) return sharedParameters(b, a);
  if (a.values.size === 0) return 0;
  let shared = 0;
  for (const [name, value] of a.values) {
    const other = b.values.get(name);
    if (other === undefined || !counts(name)) continue;
    if (other.toLowerCase() !== value.toLowerCase()) return -1;
    shared++;
  }
  return shared;
}

/** A type in one spelling, without `charset` and `q`: `a/b;x=1;y="two words"`. */
export function normalizeMediaType({ essence, values }: MediaType): string {
  const parameters = [...values]
    .filter(([name]) => counts(name))
    .map(([name, value]) => `;${name}=${TOKEN.test(value) ? value : quoted(value)}`);
  return essence + parameters.sort().join('');
}

export function splitOutsideQuotes(text: string, separator: string): string[] {
  if (!text.includes('"')) return text.split(separator);
  const parts: string[] = [];
  let start = 0;
  let inQuotes = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') inQuotes = !inQuotes;
    else if (inQuotes && text[at] === '\\') at++;
    else if (!inQuotes && text[at] === separator) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}

/** Whether a parameter can tell two types apart. `charset` and `q` say nothing of what the type is. */
function counts(name: string): boolean {
  return name !== 'charset' && name !== 'q';
}

function parseParameters(text: string): ReadonlyMap<string, string> {
  if (text === '') return NO_VALUES;
  const values = new Map<string, string>();
  for (const parameter of splitOutsideQuotes(text, ';')) {
    const equals = parameter.indexOf('=');
    const name = parameter.slice(0, equals).trim().toLowerCase();
    if (equals < 0 || !TOKEN.test(name) || values.has(name)) continue;
    const value = parameter.slice(equals + 1).trim();
    const isQuoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
    values.set(name, isQuoted ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value);
  }
  return values;
}

function quoted(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&')}"`;
}
