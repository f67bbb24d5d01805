/*
 * The one door by which the config package and the command reach the core's inside. Users cannot
 * import it.
 */
import { resolveVersion } from './conditions/resolve-version';
import { coversVersion, versionRule } from './conditions/version';
import type { Version } from './options/version-format';
import type { MountedRoute, MountedTable } from './whole-app/app';

// Check what a user wrote, and word a message.
export { Checker, asList, checkOption, isRecord } from './errors/check';
export { listOf, nearest, printable, quote } from './errors/text';
export { TOKEN } from './http/media-type';
export { resolveSettings } from './options/settings';

// Load an app, and ask it questions.
export { diffApps } from './analysis/diff/diff';
export { StartupCheck } from './adapter/startup-check';
export { conflictsIn, type MountedConflict } from './app-table/conflicts';
export { explainApp, type MountedExplanation } from './app-table/explain';
export { methodRule, takesMethod } from './conditions/method';
export { Engine } from './engine/engine';
export { describeConditions } from './inspect/describe';
export type { RouteMatch } from './select/match';
export { compareText } from './select/rank';
export {
  DESCRIBE_API,
  fullPatternOf,
  prefixOf,
  WHOLE_APP,
  wholeAppOf,
  withoutRanking,
} from './whole-app/app';
export type { MountedRoute, MountedTable, WholeApp } from './whole-app/app';
export { destinationOf } from './whole-app/destination';
export { interceptorsOf } from './whole-app/interceptors';

// Write an app to a snapshot, and make one from it again.
export type { TableRoute } from './mapping/route';
export type { RoutePattern } from './path/variant';
export type { NativePattern } from './pattern/native-pattern';
export { parse } from './pattern/parse';
export type { Grammar } from './pattern/segment';
export { mountBelow, partFromPattern, ROOT_MOUNT, withoutRest } from './whole-app/mount';
export type { MountPart } from './whole-app/mount';

/** The version that a text stands for in a table. The text may be an alias. */
export function versionIn({ engine }: MountedTable, text: string): Version | undefined {
  const { versioning } = engine.settings;
  const version = versioning && (versioning.format.read(text) ?? resolveVersion(text, versioning));
  return typeof version === 'string' ? undefined : version;
}

/** Whether a route has no `version`, or one that holds this version. */
export function isForVersion({ route, table }: MountedRoute, text: string): boolean {
  const ranges = route.conditions.of(versionRule);
  if (!ranges) return true;
  const version = versionIn(table, text);
  return !!version && coversVersion(ranges, version, table.engine.settings.versioning!.format);
}
