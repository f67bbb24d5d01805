/*
 * The one door by which the command reaches this package's inside.
 */
export { checkParameters } from './check-parameters';
export { decode } from './encoding';
export { loadOptions } from './load';
export { importExports } from './modules/import';
export { findTsx, isTypeScript } from './modules/typescript';
export { reasonOf } from './origin';
export { resolveConfig } from './resolve-config';
export { FILE_VARIABLE } from './sources/environment';
