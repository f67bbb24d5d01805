export { expressDefaults, type RouterOptions } from './options';
export { router } from './router';
export type { Group, RouteChain, Router } from './types';
