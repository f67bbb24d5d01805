export { asList, checkField, checkOption, isRecord } from '../errors/check';
export { decode, escapeStrays, unescapeUnreserved } from '../path/escape';
export { pathOf, withSingleSlashes } from '../path/read';
export type { Syntax } from '../pattern/native-pattern';
export { GuardCheck, type PathGuard } from './guard-check';
export { SplitPath, type MiddlewarePath, type MountMatcher, type PathFit } from './middleware-path';
export { Scope, type NativeSyntax, type ScopedPath } from './scope';
export { canonicalLiteral, depthOf, differsOnlyInCaseOrSlash } from './spelling';
export { isMountOf, keepsSpelling, otherSpellings, pathBelow } from './spelling';
