import { sep } from 'node:path';
import type { Routing } from '../load/routing';
import { adapterFindings } from '../load/take-over-checks';
import type { Report } from '../report';
import type { Job } from '../run-in-child';
import { columns } from '../text/columns';
import { toJson } from '../text/json';
import { count, routeData } from '../text/route';
import { paint, type Span } from '../text/style';

export function check({ tables }: Routing, { json, colour }: Job): Report {
  // A router that is mounted twice has its conflicts once.
  const distinct = tables.filter((one, i) => tables.findIndex((t) => t.table === one.table) === i);
  const findings = [
    ...adapterFindings().map((message) => ({ kind: 'host', mount: '', routes: [], message })),
    ...distinct.flatMap(({ table, mount }) =>
      table.conflicts().map((one) => ({ ...one, mount, routes: one.routes.map(routeData) })),
    ),
  ];
  const exitCode = findings.length > 0 ? 1 : 0;
  if (json) return { output: toJson(findings), exitCode };

  const rows = findings.map(({ kind, mount, message }): Span[] => [
    [kind, kind === 'ambiguous' ? 'yellow' : 'red'],
    [mount, 'cyan'],
    message.replaceAll(` at ${process.cwd()}${sep}`, ' at '),
  ]);
  const total = distinct.reduce((sum, { table }) => sum + table.routes().length, 0);
  const among = `among ${count(total, 'route')}.`;
  const lines =
    rows.length > 0
      ? [...columns(rows, colour), '', `${count(rows.length, 'conflict')} ${among}`]
      : [paint([`No conflict found ${among}`, 'green'], colour)];
  return { output: lines.join('\n'), exitCode };
}
