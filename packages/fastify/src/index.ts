import './augmentation';
import { plugin } from './plugin';

export { fastifyDefaults, type PluginOptions } from './options';
export type { Params } from './params';
export { plugin };
export default plugin;
