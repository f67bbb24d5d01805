export type { Conflict } from '../../analysis/conflicts/conflict';
