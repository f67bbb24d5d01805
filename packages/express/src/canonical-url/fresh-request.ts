/*
 * A restart starts clean. The second pass gets a new request object, so no flag that the first pass
 * set on `req` can count. The response has to stay the same object, so it is stripped instead.
 */
import { IncomingMessage, ServerResponse } from 'node:http';
import type { Request } from '../framework/router-package';

/** A body is kept for a second pass up to this many bytes. */
const MAX_KEPT_BODY = 10 * 1024 * 1024;

/** What has been read of each body that is being kept. */
const bodies = new WeakMap<Request, Buffer[]>();

export function hasBody({ headers }: Request): boolean {
  return (headers['content-length'] ?? '0') !== '0' || headers['transfer-encoding'] !== undefined;
}

/** Keeps what middleware reads of a request's body, in case the request restarts. */
export function keepBody(req: Request): void {
  if (!hasBody(req) || req.readableDidRead) return;
  bodies.set(req, []);
  let size = 0;
  const emit = req.emit as (event: string, ...args: unknown[]) => boolean;
  const keepAndEmit = function (this: Request, event: string, ...args: unknown[]): boolean {
    const chunks = event === 'data' ? bodies.get(req) : undefined;
    if (chunks) {
      chunks.push(toBytes(req, args[0]));
      size += chunks.at(-1)!.length;
      if (size > MAX_KEPT_BODY) dropBody(req);
    }
    return emit.call(this, event, ...args);
  };
  req.emit = keepAndEmit;
}

export function dropBody(req: Request): void {
  bodies.delete(req);
}

export function canCopy(req: Request): boolean {
  return !req.readableDidRead || bodies.has(req);
}

function toBytes(req: Request, chunk: unknown): Buffer {
  return typeof chunk === 'string' ? Buffer.from(chunk, req.readableEncoding!) : (chunk as Buffer);
}

/** What other listeners, or a serverless host, had put on each request before the app got it. */
const arrivals = new WeakMap<Request, { request: object; response: SavedResponse }>();

/**
 * Records what a request and its response had on reaching the app. A restart at the app starts from
 * that.
 */
export function noteArrival(req: Request, res: ServerResponse): void {
  const added = Object.entries(req).filter(([key]) => !key.startsWith('_') && !(key in blank()));
  const request = { ...Object.fromEntries(added), headers: { ...req.headers } };
  arrivals.set(req, { request, response: saveResponse(res) });
}

/** The requests whose unread body has begun to flow to a second pass. */
const handedOver = new WeakSet<Request>();
/** The requests whose body had been read to its end when they restarted. */
const copiedWhole = new WeakSet<Request>();

/**
 * Makes a new request that is as the client sent it, but for its URL. It also strips `res`, and
 * ties it to the new request.
 */
export function freshRequest(old: Request, res: ServerResponse, url: string): Request {
  const fresh = new IncomingMessage(old.socket) as Request;
  const { httpVersion, httpVersionMajor, httpVersionMinor, rawHeaders, sentUrl } = old;
  const { joinDuplicateHeaders, upgrade } = old as NodeRequest;
  Object.assign(fresh, { httpVersion, httpVersionMajor, httpVersionMinor, joinDuplicateHeaders });
  (fresh as NodeRequest)._addHeaderLines([...rawHeaders], rawHeaders.length);
  const arrival = arrivals.get(old);
  Object.assign(fresh, arrival?.request, { method: old.method, url, upgrade, sentUrl });
  copyBody(old, fresh, res);

  // Listeners for the response's end stay, since they may free what the first pass holds. Only
  // morgan's is removed, because it would log the request twice. morgan marks a response with
  // `_startAt`.
  const { __onFinished: waiting } = res as { __onFinished?: { queue?: unknown[] } };
  if ('_startAt' in res && waiting?.queue?.length === 1) waiting.queue.pop();
  restoreResponse(res, fresh, arrival?.response);
  return fresh;
}

interface NodeRequest extends Request {
  readonly joinDuplicateHeaders: boolean;
  readonly upgrade: boolean;
  _addHeaderLines(lines: string[], count: number): void;
}

/** Makes the new request replay what has been read of the old body, and then stream the rest. */
function copyBody(old: Request, fresh: Request, res: ServerResponse): void {
  const read = bodies.get(old) ?? [];
  dropBody(old);
  const end = (): void => {
    Object.assign(fresh, { complete: true, trailers: old.trailers, rawTrailers: old.rawTrailers });
    fresh.push(null);
  };
  const forward = (): void => {
    handedOver.add(old);
    old.on('data', (chunk) => fresh.push(toBytes(old, chunk)) || old.pause()).on('end', end);
  };
  fresh.complete = old.complete;
  fresh._read = (): void => {
    if (old.readableEnded) return end();
    if (!handedOver.has(old)) forward();
    old.resume();
  };
  old.on('close', () => old.readableEnded || fresh.destroy(old.errored ?? undefined));
  // Node drains and closes a request that nobody has read. It does not know of the new one, so we
  // do that.
  res.on('close', () => fresh.resume());

  for (const chunk of read) fresh.push(chunk);
  if (old.readableEnded) copiedWhole.add(old);
  else if (old.readableFlowing) forward();
  // The entrance's restart does not count, so the new request may still need its body for another.
  keepBody(fresh);
}

/** False once one pass has taken a part of the body that the other cannot get. */
export function isWholeInBoth(first: Request): boolean {
  return copiedWhole.has(first) || !(handedOver.has(first) || first.readableDidRead);
}

/** Gives a function that puts the response back as this pass has it now, and then calls `resume`. */
export function suspend(req: Request, res: ServerResponse, resume: () => void): () => void {
  const saved = saveResponse(res);
  return () => {
    restoreResponse(res, req, saved);
    resume();
  };
}

interface SavedResponse {
  readonly prototype: object;
  readonly properties: object;
  readonly headers: ReturnType<ServerResponse['getHeaders']>;
}

function saveResponse(res: ServerResponse): SavedResponse {
  const properties = Object.fromEntries(addedTo(res));
  return { prototype: Object.getPrototypeOf(res), properties, headers: res.getHeaders() };
}

/** Without `saved`, the response is as Node made it: no header, `locals` or wrapped method is left. */
function restoreResponse(res: ServerResponse, req: Request, saved?: SavedResponse): void {
  for (const [key] of addedTo(res)) Reflect.deleteProperty(res, key);
  for (const name of res.getHeaderNames()) res.removeHeader(name);
  for (const [name, value] of Object.entries(saved?.headers ?? {})) res.setHeader(name, value!);
  if (saved) Object.setPrototypeOf(res, saved.prototype);
  Object.assign(res, saved?.properties, { req });
}

/**
 * The properties that the app has added to a response. Node's own are those of a new response, and
 * one that its server adds.
 */
function addedTo(res: ServerResponse): [string, unknown][] {
  const { res: pristine } = blank();
  const isAdded = (key: string): boolean =>
    !Object.hasOwn(pristine, key) && key !== '_maxRequestsPerSocket';
  return Object.entries(res).filter(([key]) => isAdded(key));
}

let blankRequest: (IncomingMessage & { res: ServerResponse }) | undefined;

function blank(): IncomingMessage & { res: ServerResponse } {
  if (blankRequest) return blankRequest;
  const req = new IncomingMessage(undefined as never);
  return (blankRequest = Object.assign(req, { res: new ServerResponse(req) }));
}
