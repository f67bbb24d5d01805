export { NativeRouteRank } from './native-route';
export { NOT_FOUND } from '../conditions/rule';
export { asList, checkField } from '../errors/check';
export { openApiPath } from '../inspect/openapi-path';
export { Pattern } from '../pattern/pattern';
export { type Piece, piecesOf } from '../pattern/segment';
export { toMiss } from '../select/decide';
export { type AddOptions } from '../engine/engine';
export { NO_HEADERS } from '../select/candidate-set';
