import { STATUS_CODES } from 'node:http';
import type { AppRoute, TableChange, TableDiff } from 'bestmatch';
import {
  describeConditions,
  destinationOf,
  diffApps,
  withoutRanking,
  type WholeApp,
} from '#core/tooling';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { columns, paragraph } from '../text/columns';
import { toJson } from '../text/json';
import { count, locationCell, routeData } from '../text/route';
import type { Screen } from '../text/screen';
import type { Span } from '../text/style';

/** A change, and whether it fails the command. */
interface Judged extends TableChange {
  readonly breaking: boolean;
}

/** `--from-express`: the app as it is, against the same routes in their order of adding. */
export function diffFromExpress({ app, isExpress }: Routing, job: Job): Report {
  if (!isExpress) throw new Error('--from-express needs an Express app or router.');
  return diff(withoutRanking(app), app, job);
}

export function diff(before: WholeApp, after: WholeApp, { json, strict, screen }: Job): Report {
  const result = diffApps(before, after);
  const changes = result.changes.map((change) => ({
    ...change,
    breaking: isBreaking(change, before),
  }));
  const fails = changes.some(({ breaking }) => breaking) || (strict && !result.complete);
  const output = json
    ? toJson({ ...result, changes: changes.map(toData) })
    : [...changes.flatMap((one) => toLines(one, screen)), ...summary(changes, result, screen)].join(
        '\n',
      );
  return { output, exitCode: fails ? 1 : 0 };
}

/** A new route breaks no client, and one that has passed its sunset may go. */
function isBreaking({ kind, example }: TableChange, before: WholeApp): boolean {
  if (kind !== 'lost') return kind !== 'opened';
  const sunset = destinationOf(before, example)?.outcome.headers.sunset;
  return sunset === undefined || Date.parse(sunset) > Date.now();
}

function toData(change: Judged): object {
  const dataOf = (route: AppRoute | undefined): object | undefined =>
    route && { ...routeData(route), native: route.native };
  return { ...change, before: dataOf(change.before), after: dataOf(change.after) };
}

function toLines(change: Judged, screen: Screen): string[] {
  const { kind, example, breaking, interceptors } = change;
  const label = kind.padEnd('unguarded'.length);
  const request: Span[][] = [
    [
      [label, breaking ? 'red' : 'green'],
      [`${example.method} ${example.url}`, 'bold'],
    ],
    ...Object.entries(example.headers).map(([name, value]) => ['', `${name}: ${value}`]),
  ];
  const row = (when: string, text: Span, location: Span = ''): Span[] => [
    [when.padEnd(label.length - 2), 'dim'],
    text,
    location,
  ];
  const side = (when: string, route: AppRoute | undefined): Span[] =>
    route
      ? row(when, [describe(route), 'cyan'], locationCell(route))
      : row(when, statusText(change));
  const rows =
    kind === 'unguarded'
      ? [side('route', change.after), row('without', interceptors.join(', '))]
      : [side('was', change.before), side('now', change.after)];
  if (kind === 'lost' && !breaking) rows.push(row('', 'Its sunset has passed.'));
  return [
    ...columns(request, screen, { main: 1 }),
    ...columns(rows, screen, { main: 1, indent: 2 }),
    '',
  ];
}

function describe(route: AppRoute): string {
  const { mapping, native } = route;
  const details = [describeConditions(mapping), native ? "Express's own" : ''].filter(Boolean);
  const head = `${mapping.method.join(',') || 'any'} ${mapping.path.join(', ')}`;
  return details.length > 0 ? `${head} (${details.join('; ')})` : head;
}

function statusText({ status = 404 }: TableChange): string {
  return `${status} ${STATUS_CODES[status]}`;
}

function summary(
  changes: readonly Judged[],
  { complete, unknown }: TableDiff,
  screen: Screen,
): string[] {
  const kinds = changes.map(({ kind }) => kind);
  const counts = [...new Set(kinds)].map(
    (kind) => `${kinds.filter((one) => one === kind).length} ${kind}`,
  );
  const found =
    changes.length > 0
      ? `${count(changes.length, 'change')}: ${counts.join(', ')}.`
      : complete
        ? 'Every request goes where it went.'
        : 'No change found.';
  if (complete) return paragraph(found, screen);
  const reasons = unknown.map((sentence): Span[] => ['-', sentence]);
  return [
    ...paragraph([`${found} There may be others, because:`, 'yellow'], screen),
    ...columns(reasons, screen, { main: 1 }),
  ];
}
