import { pathOf, searchOf, unescapeUnreserved } from '#core/adapter';
import type { HostRequest } from '../host/router-package';

/** Kept while a request goes on under another spelling than the client's. */
export interface Respelling {
  /** The URL that the root app has seen. */
  readonly entry: string;
  /** The path now, from the root. */
  readonly shown: string;
  /** The path that it stands for, from the root. */
  readonly sent: string;
}

export const respellings = new WeakMap<HostRequest, Respelling | undefined>();

/** The last mount path that a router of ours took in a spelling that is not canonical. */
const respeltMounts = new WeakMap<HostRequest, { sent: string; plain: string }>();

export function baseOf(req: HostRequest): string {
  return req.baseUrl ?? '';
}

export function entryOf(req: HostRequest): string {
  return respellings.get(req)?.entry ?? req.originalUrl;
}

/** The mount path, then the path below it. Express shows both `/api` and `/api/` as `/`. */
export function fullPath(req: HostRequest, path = pathOf(req.url) ?? req.url): string {
  const base = baseOf(req);
  const slashWasAdded = path === '/' && base !== '' && !pathOf(entryOf(req))?.endsWith('/');
  return slashWasAdded ? base : base + path;
}

export function fullUrl(req: HostRequest): string {
  return fullPath(req) + searchOf(req.url);
}

export function noteMount(req: HostRequest, taken: string, plain: string): void {
  respeltMounts.set(req, { sent: baseOf(req) + taken, plain: plainBase(req) + plain });
}

export function isUnderRespeltMount(req: HostRequest): boolean {
  const mount = respeltMounts.get(req);
  return mount !== undefined && `${baseOf(req)}/`.startsWith(`${mount.sent}/`);
}

/** The canonical spelling of the mount path, as far as it can be known. */
export function plainBase(req: HostRequest): string {
  const mount = isUnderRespeltMount(req) ? respeltMounts.get(req) : undefined;
  const base = baseOf(req);
  return unescapeUnreserved(mount ? mount.plain + base.slice(mount.sent.length) : base);
}

/** How many segments a path has that hold more than matrix content. */
export function depthOf(path: string): number {
  return path.match(/\/[^/;]/g)?.length ?? 0;
}

/** What is left of a path below a mount of the given depth, however the path is spelt. */
export function withoutSegments(path: string, depth: number): string {
  const segment = /\/[^/;][^/]*/g;
  for (let i = 0; i < depth; i++) if (!segment.test(path)) return '';
  return path.slice(segment.lastIndex);
}

/** A path from the root, as the router or middleware that has the request would see it. */
export function belowMount(req: HostRequest, path: string): string {
  return withoutSegments(path, depthOf(baseOf(req))) || '/';
}
