/** A media type, or a range of them such as `text/*` or `application/*+json`. */
export interface MediaType {
  /** In lower case, as are `subtype` and `essence`. */
  readonly type: string;
  readonly subtype: string;
  /** `type/subtype` */
  readonly essence: string;
  /** 0 for a concrete type, up to 3 for any type at all. */
  readonly wildcards: number;
  /** All that follows the subtype, as written. */
  readonly parameters: string;
}

/** RFC 9110, section 5.6.2. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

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
  return { type, subtype, essence, wildcards, parameters: text.slice(end) };
}

/** Whether every type that `inner` stands for is in `range`. */
export function includes(range: MediaType, inner: MediaType): boolean {
  if (range.type === '*' || range.essence === inner.essence) return true;
  if (range.type !== inner.type || range.wildcards === 0) return false;
  return range.subtype === '*' || inner.subtype.endsWith(range.subtype.slice(1));
}

export function parameterOf({ parameters }: MediaType, name: string): string | undefined {
  if (parameters === '') return undefined;
  for (const parameter of splitOutsideQuotes(parameters, ';')) {
    const equals = parameter.indexOf('=');
    if (equals < 0 || parameter.slice(0, equals).trim().toLowerCase() !== name) continue;
    const value = parameter.slice(equals + 1).trim();
    const quoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
    return quoted ? value.slice(1, -1).replace(/\\(.)/g, '$1') : value;
  }
  return undefined;
}

export function splitOutsideQuotes(text: string, separator: string): string[] {
  if (!text.includes('"')) return text.split(separator);
  const parts: string[] = [];
  let start = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') quoted = !quoted;
    else if (quoted && text[at] === '\\') at++;
    else if (!quoted && text[at] === separator) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}
