export { stackOf } from './framework/apps';
export { type ExpressModule, recordMounts } from './inspect/record-mounts';
export { tableOf } from './inspect/table-of';
