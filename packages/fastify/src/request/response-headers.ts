import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { addHeaders, type ResponseHeaders } from '#core/adapter';

/** Sets headers before any hook runs. `Vary` and `Link` add to what the app sets later. */
export function keepHeaders(res: ServerResponse, headers: ResponseHeaders): void {
  addHeaders(res, headers);
  const { vary, link } = headers;
  if (vary === undefined && link === undefined) return;
  addAgainWhenSent(res, { ...(vary && { vary }), ...(link && { link }) });
}

/** Fastify holds a reply's headers apart, and on sending they replace ours of the same name. */
function addAgainWhenSent(res: ServerResponse, lists: ResponseHeaders): void {
  const { writeHead } = res;
  res.writeHead = (...args: unknown[]) => {
    const last = args.at(-1);
    const given = (typeof last === 'object' ? { ...last } : {}) as OutgoingHttpHeaders;
    for (const [name, value] of Object.entries(lists)) {
      const key = Object.keys(given).findLast((own) => own.toLowerCase() === name);
      if (key === undefined) addHeaders(res, { [name]: value });
      else {
        const store = {
          getHeader: () => given[key],
          setHeader: (_name: string, joined: string) => (given[key] = joined),
        };
        addHeaders(store, { [name]: value });
        args[args.length - 1] = given;
      }
    }
    return Reflect.apply(writeHead, res, args);
  };
}
