import { createRequire } from 'node:module';

type MakeFastify = () => { register(plugin: unknown): unknown };

/** Whether `fastify-plugin` has wrapped the function, which leaves no doubt of what it is. */
export function isWrappedPlugin(value: object): boolean {
  return Symbol.for('skip-override') in value || Symbol.for('plugin-meta') in value;
}

/**
 * An app that consists of one plugin, as `fastify start` runs a project that fastify-cli made.
 * There is none if the module at `file` has no Fastify.
 */
export function appAround(plugin: unknown, file: string): unknown {
  const require = createRequire(file);
  try {
    require.resolve('fastify');
  } catch {
    return undefined;
  }
  return (require('fastify') as MakeFastify)().register(plugin);
}
