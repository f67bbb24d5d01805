import { quote, TOKEN } from '#core/tooling';

/** The request to explain, as a server would receive it. */
export interface RequestToExplain {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}

/** Reads `[METHOD] URL` and headers as curl takes them. */
export function parseRequest(
  words: readonly string[],
  headerLines: readonly string[],
): RequestToExplain {
  const target = words.at(-1)!;
  const method = words.length > 1 ? words[0]! : 'GET';
  const [, host, rest = ''] = /^https?:\/\/(?:[^/?#]*@)?([^/?#]+)(.*)$/is.exec(target) ?? [];
  const url = host === undefined ? target : rest.replace(/^\/?/, '/');
  if (!TOKEN.test(method)) {
    throw new Error(`${quote(method)} is no method. Write the method first: GET /users/me`);
  }
  if (!url.startsWith('/')) {
    throw new Error(`${quote(target)} is no URL. Start it with / or http://, as in GET /users/me`);
  }

  const headers = new Map<string, string>();
  for (const line of headerLines) {
    const [, written = '', value = ''] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    const name = written.trim().toLowerCase();
    if (!TOKEN.test(name)) {
      throw new Error(`${quote(line)} is no header. Write -H 'Accept: text/csv', with the quotes.`);
    }
    const earlier = headers.get(name);
    const separator = name === 'cookie' ? '; ' : ', ';
    headers.set(name, earlier === undefined ? value.trim() : earlier + separator + value.trim());
  }
  if (host !== undefined && !headers.has('host')) headers.set('host', host);
  return {
    method: method.toUpperCase(),
    // A client escapes spaces and characters outside ASCII before it sends them.
    url: url.replace(/[^!-~]+/gu, encodeURIComponent),
    headers: Object.fromEntries(headers),
  };
}
