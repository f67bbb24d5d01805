import { sep } from 'node:path';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { adapterFindings, adapterWarnings } from '../load/take-over-checks';
import { columns, paragraph } from '../text/columns';
import { toJson } from '../text/json';
import { count, routeData } from '../text/route';
import type { Span } from '../text/style';

interface Finding {
  readonly kind: string;
  readonly mount: string;
  readonly routes: readonly object[];
  readonly message: string;
}

/** These kinds show a likely mistake but no certain one, so they fail only a strict check. */
const WARNINGS = ['suspicious', 'warning'];

export function check({ tables }: Routing, { json, strict, screen }: Job): Report {
  // A router that is mounted twice has its conflicts once.
  const distinct = tables.filter((one, i) => tables.findIndex((t) => t.table === one.table) === i);
  const ofAdapter = (kind: string, messages: readonly string[]): Finding[] =>
    messages.map((message) => ({ kind, mount: '', routes: [], message }));
  const findings = [
    ...ofAdapter('host', adapterFindings()),
    ...distinct.flatMap(({ table, mount }) =>
      table.conflicts().map((one) => ({ ...one, mount, routes: one.routes.map(routeData) })),
    ),
    ...ofAdapter('warning', adapterWarnings()),
  ];
  const warnings = findings.filter(({ kind }) => WARNINGS.includes(kind)).length;
  const conflicts = findings.length - warnings;
  const exitCode = conflicts > 0 || (strict && warnings > 0) ? 1 : 0;
  if (json) return { output: toJson(findings), exitCode };

  const rows = findings.map(({ kind, mount, message }): Span[] => [
    [kind, kind === 'ambiguous' || WARNINGS.includes(kind) ? 'yellow' : 'red'],
    [mount, 'cyan'],
    message.replaceAll(` at ${process.cwd()}${sep}`, ' at '),
  ]);
  const total = distinct.reduce((sum, { table }) => sum + table.routes().length, 0);
  const among = `among ${count(total, 'route')}.`;
  if (rows.length === 0) {
    return {
      output: paragraph([`No conflict found ${among}`, 'green'], screen).join('\n'),
      exitCode,
    };
  }
  const found =
    count(conflicts, 'conflict') + (warnings > 0 ? ` and ${count(warnings, 'warning')}` : '');
  const lines = [
    ...columns(rows, screen, { main: 2 }),
    '',
    ...paragraph(`${found} ${among}`, screen),
  ];
  return { output: lines.join('\n'), exitCode };
}
