/*
 * The one door by which the config package and the command reach the core's inside. Users cannot.
 */
import { coversVersion, versionRule } from './conditions/version';
import type { Engine } from './engine/engine';
import type { TableRoute } from './mapping/route';
import type { Format } from './options/version-format';
import { ENGINE, type RouteTableView } from './table';
import type { Route } from './types/result';

export { takesMethod } from './conditions/method';
export { Checker, asList, checkOption, isRecord } from './errors/check';
export { listOf, nearest, printable, quote } from './errors/text';
export { describeConditions } from './inspect/describe';
export { joinDocuments } from './inspect/openapi/join';
export { DESCRIBE_API } from './table';
export { resolveSettings } from './options/settings';
export { TOKEN } from './http/media-type';
export { StartupCheck } from './adapter/startup-check';
export { Engine } from './engine/engine';
export { RouteMatch } from './select/match';
export { compareText } from './select/rank';

/** How a table reads versions, if it has any. */
export function versionFormatOf(table: RouteTableView): Format | undefined {
  const engine = Object(table)[ENGINE]?.() as Engine<unknown> | undefined;
  return engine?.settings.versioning?.format;
}

/** Whether a route of the table has no `version`, or one that holds this version. */
export function isForVersion(table: RouteTableView, route: Route, text: string): boolean {
  const format = versionFormatOf(table);
  const ranges = format && (route as TableRoute).conditions.of(versionRule);
  if (!format || !ranges) return true;
  const version = format.read(text);
  return version !== undefined && coversVersion(ranges, version, format);
}
