import type { Interceptor, LinkPrefix, Options } from 'bestmatch';
import type { FastifyRequest, onRequestHookHandler } from 'fastify';

export interface PluginOptions extends Options {
  /** `onRequest` hooks. They run in the order listed, before the route's own hooks. */
  interceptors?: readonly Interceptor<onRequestHookHandler>[] | undefined;
  /** Goes in front of the links of `urlFor`, and of the plugin's redirects. */
  linkPrefix?: LinkPrefix<FastifyRequest> | undefined;
  /**
   * Semicolons, `maxParamLength`, the `Vary` header of `constraints`, and the errors for a bad URL
   * or a repeated route are as they would be on the server without the plugin.
   */
  followServer?: boolean | undefined;
}

/**
 * Options under which an existing Fastify app behaves as it did.
 *
 * @example
 * await app.register(bestmatch, { ...fastifyDefaults, versioning });
 */
export const fastifyDefaults = Object.freeze({
  preserveUrl: true,
  onMismatch: 'next',
  followServer: true,
} as const) satisfies PluginOptions;
