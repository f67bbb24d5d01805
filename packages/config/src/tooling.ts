export { checkParameters } from './check-parameters';
export { loadOptions } from './load';
export { importExports } from './modules/import';
export { reasonOf } from './origin';
export { resolveConfig } from './resolve-config';
export { FILE_VARIABLE } from './sources/environment';
