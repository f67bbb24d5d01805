import './augmentation';

export type { Params } from './params';
export { plugin } from './plugin';
