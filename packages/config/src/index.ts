export { loadOptions, loadStrategies } from './load';
export type { Config, LoadParameters, Strategies } from './parameters';
