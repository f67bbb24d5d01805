/*
 * Each file in this folder is one command. It takes the loaded routes and the job, and gives a
 * report: a table for people, or data under `--json`. None prints, and none holds a routing rule.
 */
import type { Route, RouteTableView } from 'bestmatch';
import { compareText, isForVersion, quote, takesMethod, versionFormatOf } from '#core/tooling';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { columns, paragraph } from '../text/columns';
import { toJson } from '../text/json';
import { conditionsCell, count, locationCell, methodCell, routeData } from '../text/route';
import type { Span } from '../text/style';

const HEADINGS = ['METHOD', 'PATTERN', 'CONDITIONS', 'NAME', 'ADDED AT'];

export function routes({ tables }: Routing, job: Job): Report {
  const { json, screen, methods, pathText = '', apiVersion } = job;
  if (apiVersion !== undefined)
    checkVersion(
      apiVersion,
      tables.map(({ table }) => table),
    );
  const all = tables.flatMap(({ table, mount }) =>
    table.routes().map((route) => ({ table, route, mount })),
  );
  const listed = all
    .filter(({ route }) => methods.length === 0 || methods.some((one) => takes(route, one)))
    .filter(
      ({ table, route }) => apiVersion === undefined || isForVersion(table, route, apiVersion),
    )
    .map(({ route, mount }) => {
      const paths = route.mapping.path.map((own) => mount + own);
      return { route, mount, paths: paths.filter((path) => contains(path, pathText)) };
    })
    .filter(({ paths }) => paths.length > 0);
  if (json) {
    const data = listed.map(({ route, mount }) => ({ mount, ...routeData(route) }));
    return { output: toJson(data), exitCode: 0 };
  }

  const rows = listed
    .flatMap(({ route, paths }) => paths.map((path) => ({ route, path })))
    .sort((a, b) => compareText(a.path, b.path))
    .map(({ route, path }): Span[] => [
      methodCell(route),
      [path, 'cyan'],
      conditionsCell(route),
      route.mapping.name ?? '',
      locationCell(route),
    ]);
  const lines =
    rows.length > 0 ? [...columns(rows, screen, { main: 1, headings: HEADINGS }), ''] : [];
  const total =
    (listed.length < all.length ? `${listed.length} of ` : '') + count(all.length, 'route');
  const notes =
    listed.length === 0 && pathText.startsWith('/')
      ? ["--path looks for text in the patterns. For a URL's route, run bestmatch explain."]
      : [];
  return { output: [...lines, ...paragraph(total, screen)].join('\n'), notes, exitCode: 0 };
}

function takes({ mapping }: Route, method: string): boolean {
  return takesMethod(mapping.method, method);
}

function contains(path: string, text: string): boolean {
  return path.toLowerCase().includes(text.toLowerCase());
}

/** Text that is no version would otherwise list the routes that have none, as if that were all. */
function checkVersion(text: string, tables: readonly RouteTableView[]): void {
  const formats = tables.flatMap((table) => versionFormatOf(table) ?? []);
  if (formats.some((format) => format.read(text))) return;
  if (formats.length === 0) throw new Error('--api-version: These routes have no versions.');
  const { example } = formats[0]!;
  const advice = example === undefined ? '' : ` Write one such as ${quote(example)}.`;
  throw new Error(`--api-version: ${quote(text)} is no version.${advice}`);
}
