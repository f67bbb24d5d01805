/*
 * The contract for an adapter, and its one door into the core. Users cannot import it.
 *
 * An adapter gives routes to an `Engine`, asks it about each request, and carries out the answer in
 * its framework. Sections 1 to 3 are all that a new one needs. The rest is for a framework that has
 * a path syntax, routes or middleware of its own.
 *
 * Invariant: no rule of routing lives in an adapter. It shows the match's `canonicalUrl` to whatever
 * may be a guard, and never matches that URL again.
 */

// 1. Set up: read the options, add the routes, show users the table, and check it at start-up.
export { adapterSettings } from './adapter/settings';
export { StartupCheck } from './adapter/startup-check';
export { Engine, type Outcome } from './engine/engine';
export type { TableRoute } from './mapping/route';
export type { Settings } from './options/settings';
export { viewOf } from './table';

// 2. Answer: `engine.match` gives a match to run, or a miss for `actionFor`.
export { actionFor, toHttpError, toProblem } from './adapter/miss';
export {
  addHeaders,
  defaultContentType,
  jsonContentType,
  keepHeaders,
  negotiatesType,
} from './adapter/response';
export { buildUrl, type LinkOrigin } from './inspect/url/url';
export { isAsync, type ParsedInterceptor } from './policy/interceptor';
export type { Interceptors, Plan } from './policy/interceptors';
export { linkUnder, redirectFor } from './policy/links';
export { interceptorWarnings, type RouteBelow } from './policy/warnings';
export { NO_HEADERS } from './select/candidate-set';
export type { RouteMatch } from './select/match';
export type { ResponseHeaders } from './types/result';

// 3. Refuse a mistake, in a message that says what to write.
export { asList, checkField, checkOption, isRecord } from './errors/check';
export { BestmatchError } from './errors/error';
export { listOf, printable, quote } from './errors/text';

// 4. Read the framework's own path syntax, and write ours in it.
export { looksLikeMapping } from './adapter/shared-option';
export { usesOurGrammar } from './adapter/syntax';
export { pathTemplate } from './path/print';
export type { NativePathReader, NativePattern, Syntax } from './pattern/native-pattern';
export { escapeLiteral } from './pattern/parse';

// 5. Live beside routes that stay the framework's.
export { withAllowedMethods } from './adapter/allow';
export {
  describeNativeRoute,
  NativeRouteRank,
  notFound,
  retiredCandidate,
} from './adapter/native-route';
export { takesMethod } from './conditions/method';
export { firstInOrder } from './mapping/order-of-adding';
export type { Ordered } from './mapping/route';

// 6. Run middleware that has a path, and report the guards that a route gets past.
export { GuardCheck, type PathGuard } from './analysis/guards/guard-check';
export { SplitPath, type MiddlewarePath, type PathFit } from './middleware/middleware-path';
export { Scope, type NativeSyntax, type ScopedPath } from './middleware/scope';
export { findVersionGap, versionSpellings } from './analysis/guards/version-gap';

// 7. Cut a URL at a mount, and compare its spellings.
export { depthOf, isMountOf, pathBelow } from './middleware/mount';
export { canonicalLiteral, differsOnlyInCaseOrSlash } from './middleware/spelling';
export { keepsSpelling, otherSpellings, respellAlike } from './middleware/spelling';
export { decode, escapeStrays, hasEscapedAlphanumeric, unescapeUnreserved } from './path/escape';
export { pathOf, searchOf, withSingleSlashes } from './path/read';

// 8. Describe an app of several routers.
export { appTableOf } from './app-table/app-table';
export { findLinkTarget, type LinkTarget } from './app-table/url';
export { captureLocation } from './engine/location';
export { createGrammar } from './pattern/segment';
export type { MountedRoute, MountedTable, WholeApp } from './whole-app/app';
export {
  baseUnder,
  mountBelow,
  partFromPattern,
  ROOT_MOUNT,
  UNKNOWN_PATH,
} from './whole-app/mount';
export type { Mount, MountPart } from './whole-app/mount';
export { addNativeRoute, createNativeTable, type NativeRoute } from './whole-app/native-table';
