export { bySymbol } from './host/internals';
