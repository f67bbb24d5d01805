export { bySymbol } from './framework/internals';
