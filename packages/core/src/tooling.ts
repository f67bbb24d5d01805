/*
 * The one door by which the config package and the command reach the core's inside. Users cannot.
 */
import { coversVersion, versionRule } from './conditions/version';
import type { MountedRoute } from './whole-app/app';

// Check what a user wrote, and word a message.
export { Checker, asList, checkOption, isRecord } from './errors/check';
export { listOf, nearest, printable, quote } from './errors/text';
export { TOKEN } from './http/media-type';
export { resolveSettings } from './options/settings';

// Load an app, and ask it questions.
export { StartupCheck } from './adapter/startup-check';
export type { AppTable } from './app-table/app-table';
export { conflictsIn, type MountedConflict } from './app-table/conflicts';
export { explainApp, type MountedExplanation } from './app-table/explain';
export { methodRule, takesMethod } from './conditions/method';
export { Engine } from './engine/engine';
export { describeConditions } from './inspect/describe';
export type { RouteMatch } from './select/match';
export { compareText } from './select/rank';
export { DESCRIBE_API, fullPatternOf, prefixOf, WHOLE_APP, wholeAppOf } from './whole-app/app';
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

/** Whether a route has no `version`, or one that holds this version. */
export function isForVersion({ route, table }: MountedRoute, text: string): boolean {
  const { versioning } = table.engine.settings;
  const ranges = route.conditions.of(versionRule);
  if (!versioning || !ranges) return true;
  const version = versioning.format.read(text);
  return version !== undefined && coversVersion(ranges, version, versioning.format);
}
