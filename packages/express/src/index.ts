export { tableOf } from './inspect/table-of';
export { expressDefaults, presetFor, type Preset, type RouterOptions } from './options';
export { replaceRouter } from './replace-router';
export { router } from './router';
export type { Group, PresetApp, PresetRouter, ReplacedApp, RouteChain, Router } from './types';
