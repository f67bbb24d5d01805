import { createRequire } from 'node:module';
import { isRecord } from '#core/tooling';
import type { UserModule } from './import-module';

type MakeFastify = (options: object) => { register(plugin: unknown): unknown };

/** Whether `fastify-plugin` has wrapped the function, which leaves no doubt of what it is. */
export function isWrappedPlugin(value: object): boolean {
  return Symbol.for('skip-override') in value || Symbol.for('plugin-meta') in value;
}

/**
 * An app that consists of one plugin, as `fastify start --options` runs a project that fastify-cli
 * made: the export `options` is the server's, and can change how it routes. There is no app if the
 * module has no Fastify.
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
