/*
 * The contract for an adapter, and its door into the core. Users cannot import it.
 *
 * An adapter gives routes to an `Engine`, asks it about each request, and carries out the answer in
 * its framework. Sections 1 to 4 are all that a new one needs. The rest is for a framework that has
 * a path syntax, routes or middleware of its own. What only Express needs is in `stack.ts`.
 *
 * Invariant: no rule of routing lives in an adapter. An adapter shows the match's `canonicalUrl` to
 * whatever may be a guard, and never matches that URL again.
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
export { NO_HEADERS } from './select/candidate-set';
export type { RouteMatch } from './select/match';
export type { ResponseHeaders } from './types/result';

// 3. Run interceptors, and build links and redirects.
export { buildUrl } from './inspect/url/url';
export { isAsync, type ParsedInterceptor } from './policy/interceptor';
export type { Interceptors, InterceptorPlan } from './policy/interceptors';
export { linkUnder, redirectFor } from './policy/links';
export { interceptorWarnings, type RouteBelow } from './policy/warnings';

// 4. Refuse a mistake, in a message that says what to write.
export { asList, checkField, checkOption, isRecord } from './errors/check';
export { BestmatchError } from './errors/error';
export { listOf, printable, quote } from './errors/text';

// 5. Read the framework's own path syntax, and write ours in it.
export { looksLikeMapping } from './adapter/shared-option';
export { usesOurGrammar } from './adapter/syntax';
export { pathTemplate } from './path/print';
export type { NativePathReader, NativePattern, Syntax } from './pattern/native-pattern';
export { escapeLiteral } from './pattern/parse';

// 6. Live beside routes that stay the framework's.
export { withAllowedMethods } from './adapter/allow';
export {
  describeNativeRoute,
  NativeRouteRank,
  notFound,
  retiredCandidate,
} from './adapter/native-route';
export { takesMethod } from './conditions/method';

// 7. Serve the framework's own middleware, which sees only the URL.
export { findVersionGap, versionSpellings } from './analysis/guards/version-gap';
export { hasEscapedAlphanumeric } from './path/escape';
export { searchOf } from './path/read';
