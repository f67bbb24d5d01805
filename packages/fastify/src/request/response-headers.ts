import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { addHeaders, NO_HEADERS, type ResponseHeaders } from '#core/adapter';
import type { MatchResult } from 'bestmatch';

/** Sets the headers of a match. Of a miss it sets `Vary`, which holds whoever answers in the end. */
export function keepHeaders(res: ServerResponse, result: MatchResult): void {
  const { headers } = result;
  if (headers === NO_HEADERS) return;
  const { vary, link } = headers;
  const lists = { ...(vary !== undefined && { vary }), ...(link !== undefined && { link }) };
  addHeaders(res, result.matched ? headers : lists);
  if (vary !== undefined || link !== undefined) addAgainWhenSent(res, lists);
}

/** Fastify holds a reply's headers apart, and on sending they replace ours of the same name. */
function addAgainWhenSent(res: ServerResponse, lists: ResponseHeaders): void {
  const { writeHead } = res;
  res.writeHead = (...args: unknown[]) => {
    const last = args.at(-1);
    const given = (typeof last === 'object' ? { ...last } : {}) as OutgoingHttpHeaders;
    for (const [name, value] of Object.entries(lists)) {
      if (given[name] === undefined) addHeaders(res, { [name]: value });
      else {
        const store = {
          getHeader: () => given[name],
          setHeader: (_name: string, joined: string) => (given[name] = joined),
        };
        addHeaders(store, { [name]: value });
        args[args.length - 1] = given;
      }
    }
    return Reflect.apply(writeHead, res, args);
  };
}
