import { adapterSettings, checkOption, type Settings } from '#core/adapter';
import type { FindMyWayOptions } from './framework/router';
import type { PluginOptions } from './options';

export interface PluginSettings extends Settings {
  readonly followServer: boolean;
}

/** What Fastify, autoload and fastify-cli may give to any plugin. This plugin ignores them. */
const REGISTER_OPTIONS = ['prefix', 'logLevel', 'logSerializers', 'skipOverride'];

/** Checks the plugin's options. The server's router options are their defaults. */
export function pluginSettings(options: PluginOptions, server: FindMyWayOptions): PluginSettings {
  const followServer: unknown = options.followServer ?? false;
  if (typeof followServer !== 'boolean') {
    checkOption.fail('followServer', followServer, 'Write true or false.');
  }
  const defaults = {
    caseSensitive: Boolean(server.caseSensitive),
    trailingSlashMatch: Boolean(server.ignoreTrailingSlash),
    ignoreDuplicateSlashes: Boolean(server.ignoreDuplicateSlashes),
    removeSemicolonContent: !followServer,
  };
  const settings = adapterSettings(options, defaults, ['followServer', ...REGISTER_OPTIONS]);
  return Object.assign(settings, { followServer });
}
