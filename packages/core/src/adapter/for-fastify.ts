export { withAllowedMethods } from './allow';
export { NativeRouteRank } from './native-route';
export { looksLikeMapping } from './shared-option';
export { pathTemplate } from './template';
export { findVersionGap, versionSpellings } from './version-gap';
export { asList, checkField } from '../errors/check';
