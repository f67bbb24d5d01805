import { createRequire } from 'node:module';
import { isRecord } from '#core/tooling';
import type { UserModule } from './import-module';

type MakeFastify = (options: object) => { register(plugin: unknown): unknown };

/** Whether `fastify-plugin` has wrapped the function, which is then certainly a plugin. */
export function isWrappedPlugin(value: object): boolean {
  return Symbol.for('skip-override') in value || Symbol.for('plugin-meta') in value;
}

/**
 * A Fastify app with one plugin, or `undefined` if the module cannot import Fastify. As under
 * `fastify start --options`, the module's export `options` configures the server, and can change
 * how it routes.
 */
export function appAround(plugin: unknown, { file, exports }: UserModule): unknown {
  const require = createRequire(file);
  try {
    require.resolve('fastify');
  } catch {
    return undefined;
  }
  const options = isRecord(exports.options) ? exports.options : {};
  return (require('fastify') as MakeFastify)(options).register(plugin);
}
