import type { ServerResponse } from 'node:http';
import { defaultContentType, jsonContentType, keepHeaders, NO_HEADERS } from '#core/adapter';
import type { ResponseHeaders } from '#core/adapter';

/** Takes back what a route has put on a response that it will not send. */
export type Undo = (why: 'error' | 'passed-on') => void;

/** `Vary` applies whichever layer answers, so it is never taken back. */
export function addVary(res: ServerResponse, { vary }: ResponseHeaders): void {
  if (vary !== undefined && !res.headersSent) keepHeaders(res, { vary });
}

/** Gives the response the headers and the media type of the route that is about to run. */
export function prepareResponse(
  res: ServerResponse,
  headers: ResponseHeaders,
  mediaType: string | undefined,
): Undo | undefined {
  if ((headers === NO_HEADERS && mediaType === undefined) || res.headersSent) return undefined;
  const { vary: _vary, ...others } = headers;
  const before = Object.keys(others).map((name) => [name, res.getHeader(name)] as const);
  addVary(res, headers);
  const stopKeeping = keepHeaders(res, others);
  const dropType = mediaType === undefined ? undefined : typeWhenSent(res, mediaType);

  return (why) => {
    dropType?.();
    if (why === 'error' || res.headersSent) return;
    stopKeeping?.();
    for (const [name, value] of before) {
      if (value === undefined) res.removeHeader(name);
      else res.setHeader(name, value);
    }
  };
}

type Method = (...args: unknown[]) => unknown;

/**
 * Sets Content-Type at the last moment, when the status is known and the handler has set none.
 * Other middleware may wrap the same methods afterwards, so ours are switched off, never removed.
 */
function typeWhenSent(res: ServerResponse, mediaType: string): () => void {
  let isOn = true;
  const setType = (status: number, typeFor = defaultContentType): void => {
    const type = isOn && !res.headersSent ? typeFor(mediaType, status) : undefined;
    if (type !== undefined && !res.hasHeader('content-type')) res.setHeader('Content-Type', type);
  };
  const before = (name: string, act: (first: unknown) => void): void => {
    const methods = res as unknown as Record<string, Method | undefined>;
    const original = methods[name];
    if (!original) return;
    const wrapped: Method = function (this: unknown, ...args) {
      act(args[0]);
      return original.apply(this, args);
    };
    methods[name] = wrapped;
  };

  before('json', () => setType(res.statusCode, jsonContentType));
  before('send', (body) => {
    if (typeof body === 'string' || ArrayBuffer.isView(body)) setType(res.statusCode);
  });
  before('end', (body) => {
    const hasBody = typeof body === 'string' || ArrayBuffer.isView(body);
    if (!hasBody && res.req.method !== 'HEAD') isOn = false;
  });
  // Node calls this too, before the first byte of any body.
  before('writeHead', (status) => setType(Number(status)));
  return () => {
    isOn = false;
  };
}
