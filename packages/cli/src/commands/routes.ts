/*
 * Each file in this folder is one command. It takes the loaded routes and the job, and gives a
 * report: a table for people, or data under `--json`. None prints, and none holds a routing rule.
 */
import { compareText, fullPatternOf, interceptorsOf, isForVersion, versionIn } from '#core/tooling';
import { prefixOf, quote, takesMethod, type MountedRoute, type WholeApp } from '#core/tooling';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { columns, paragraph } from '../text/columns';
import { toJson } from '../text/json';
import { conditionsCell, count, locationCell, methodCell, routeData } from '../text/route';
import type { Span } from '../text/style';

const HEADINGS = ['METHOD', 'PATTERN', 'CONDITIONS', 'NAME', 'INTERCEPTORS', 'ROUTER', 'ADDED AT'];

export function routes({ app }: Routing, job: Job): Report {
  const { json, screen, methods, pathText = '', apiVersion } = job;
  if (apiVersion !== undefined) checkVersion(apiVersion, app);
  const listed = app.routes
    .filter((one) => methods.length === 0 || methods.some((method) => takes(one, method)))
    .filter((one) => apiVersion === undefined || isForVersion(one, apiVersion))
    .map((one) => {
      const paths = one.route.mapping.path.map((own) => fullPatternOf(one.table, own));
      return { ...one, paths: paths.filter((path) => contains(path, pathText)) };
    })
    .filter(({ paths }) => paths.length > 0);
  const notes = [...app.unknown];
  if (json) return { output: toJson(listed.map(toData)), notes, exitCode: 0 };

  const rows = listed
    .flatMap((one) => one.paths.map((path) => ({ one, path })))
    .sort((a, b) => compareText(a.path, b.path))
    .map(({ one, path }) => toRow(one, path));
  const lines =
    rows.length > 0 ? [...columns(rows, screen, { main: 1, headings: HEADINGS }), ''] : [];
  const all = app.routes.length;
  const native = listed.filter(({ table }) => table.isNative).length;
  const total =
    (listed.length < all ? `${listed.length} of ` : '') +
    count(all, 'route') +
    (native > 0 ? `, ${native} of them still Express's` : '');
  if (listed.length === 0 && pathText.startsWith('/')) {
    notes.push("--path looks for text in the patterns. For a URL's route, run bestmatch explain.");
  }
  return { output: [...lines, ...paragraph(total, screen)].join('\n'), notes, exitCode: 0 };
}

function toData(one: MountedRoute): object {
  return {
    mount: prefixOf(one.table).source,
    ...routeData(one.route),
    native: one.table.isNative,
    interceptors: interceptorsOf(one).map(({ interceptor }) => interceptor.name),
  };
}

function toRow(one: MountedRoute, path: string): Span[] {
  const { route, table } = one;
  const interceptors = interceptorsOf(one).map(({ interceptor: { name }, dependsOnPath }) =>
    dependsOnPath ? `${name} (some paths)` : name,
  );
  return [
    methodCell(route),
    [path, 'cyan'],
    conditionsCell(route),
    route.mapping.name ?? '',
    interceptors.join(', '),
    [table.isNative ? 'Express' : '', 'yellow'],
    locationCell(route),
  ];
}

function takes({ route }: MountedRoute, method: string): boolean {
  return takesMethod(route.mapping.method, method);
}

function contains(path: string, text: string): boolean {
  return path.toLowerCase().includes(text.toLowerCase());
}

/**
 * Throws if the text is no version. Otherwise a typo would list just the routes without a version.
 */
function checkVersion(text: string, { tables }: WholeApp): void {
  if (tables.some((table) => versionIn(table, text))) return;
  const formats = tables.flatMap(({ engine }) => engine.settings.versioning?.format ?? []);
  if (formats.length === 0) throw new Error('--api-version: These routes have no versions.');
  const { example } = formats[0]!;
  const advice = example === undefined ? '' : ` Write one such as ${quote(example)}.`;
  throw new Error(`--api-version: ${quote(text)} is no version.${advice}`);
}
