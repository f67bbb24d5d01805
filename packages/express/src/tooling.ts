export { stackOf } from './framework/apps';
export { type Destination, destinationOf } from './inspect/destination';
export { type ExpressModule, recordMounts } from './inspect/record-mounts';
export { type MountedTable, tablesIn } from './inspect/tables';
