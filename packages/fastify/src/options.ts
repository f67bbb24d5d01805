import type { Options } from 'bestmatch';

export interface PluginOptions extends Options {
  /**
   * Semicolons, `maxParamLength`, the `Vary` header of `constraints`, and the errors for a bad URL or
   * a repeated route are as they would be on the server without the plugin.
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
