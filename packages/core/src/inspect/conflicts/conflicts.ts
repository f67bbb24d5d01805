export { findConflicts } from '../../analysis/conflicts/conflicts';
