export { versionedType, type VersionInAccept } from '../../analysis/examples/media-types';
