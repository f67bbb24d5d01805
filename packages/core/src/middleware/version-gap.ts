export { findVersionGap, versionSpellings } from '../analysis/guards/version-gap';
