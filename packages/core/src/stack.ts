/*
 * The door for an adapter whose framework runs a stack of middleware and mounted routers, as Express
 * does. It adds to the contract in `adapter.ts`. Users cannot import it.
 */

// 1. Run middleware that has a path, and report the guards that a route gets past.
export { GuardCheck, type PathGuard } from './analysis/guards/guard-check';
export { firstInOrder } from './mapping/order-of-adding';
export { SplitPath, type MiddlewarePath, type PathFit } from './middleware/middleware-path';
export { Scope, type NativeSyntax, type ScopedPath } from './middleware/scope';

// 2. Cut a URL at a mount, and compare its spellings.
export { depthOf, isMountOf, pathBelow } from './middleware/mount';
export {
  canonicalLiteral,
  differsOnlyInCaseOrSlash,
  escapesLiteral,
  keepsSpelling,
  needsOption,
  otherSpellings,
  respellAlike,
} from './middleware/spelling';
export { decode, unescapeUnreserved } from './path/escape';
export { pathOf, withSingleSlashes } from './path/read';

// 3. Describe an app of several routers.
export { appTableOf } from './app-table/app-table';
export { findLinkTarget, type LinkTarget } from './app-table/url';
export { captureLocation } from './engine/location';
export { createGrammar } from './pattern/segment';
export type { MountedRoute, MountedTable, WholeApp } from './whole-app/app';
export { mountBetween } from './whole-app/interceptors';
export {
  baseUnder,
  mountBelow,
  partFromPattern,
  ROOT_MOUNT,
  UNKNOWN_PATH,
} from './whole-app/mount';
export type { Mount, MountPart } from './whole-app/mount';
export { addNativeRoute, createNativeTable, type NativeRoute } from './whole-app/native-table';
