export { expressDefaults, type RouterOptions } from './options';
export { replaceRouter } from './replace-router';
export { router } from './router';
export type { Group, ReplacedApp, RouteChain, Router } from './types';
