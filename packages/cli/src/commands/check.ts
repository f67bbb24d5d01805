import { sep } from 'node:path';
import { prefixOf, type MountedTable, type WholeApp } from '#core/tooling';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { adapterFindings, adapterWarnings } from '../load/take-over-checks';
import { columns, paragraph } from '../text/columns';
import { toJson } from '../text/json';
import { count, routeData } from '../text/route';
import type { Span } from '../text/style';

interface CheckMessage {
  readonly kind: string;
  readonly mount: string;
  readonly routes: readonly object[];
  readonly message: string;
}

/** These kinds show a likely mistake but no certain one, so they fail only a strict check. */
const WARNINGS = ['suspicious', 'warning'];

export function check(routing: Routing, { json, strict, screen }: Job): Report {
  const ofAdapter = (kind: string, messages: readonly string[]): CheckMessage[] =>
    messages.map((message) => ({ kind, mount: '', routes: [], message }));
  const findings = [
    ...ofAdapter('host', adapterFindings()),
    ...routing.conflicts().map(({ conflict, table }) => ({
      ...conflict,
      mount: prefixOf(table).source,
      routes: conflict.routes.map(routeData),
    })),
    ...ofAdapter('warning', adapterWarnings()),
  ];
  const warnings = findings.filter(({ kind }) => WARNINGS.includes(kind)).length;
  const conflicts = findings.length - warnings;
  const exitCode = conflicts > 0 || (strict && warnings > 0) ? 1 : 0;
  const { app } = routing;
  const notes = [...leftOut(app), ...app.unknown];
  if (json) return { output: toJson(findings), notes, exitCode };

  const rows = findings.map(({ kind, mount, message }): Span[] => [
    [kind, kind === 'ambiguous' || WARNINGS.includes(kind) ? 'yellow' : 'red'],
    [mount, 'cyan'],
    message.replaceAll(` at ${process.cwd()}${sep}`, ' at '),
  ]);
  const among = `among ${count(
    routeCount(app, ({ keepsOrder }) => !keepsOrder),
    'route',
  )}.`;
  if (rows.length === 0) {
    return {
      output: paragraph([`No conflict found ${among}`, 'green'], screen).join('\n'),
      notes,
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
  return { output: lines.join('\n'), notes, exitCode };
}

function leftOut(app: WholeApp): string[] {
  const native = routeCount(app, ({ isNative }) => isNative);
  if (native === 0) return [];
  return [`Left out ${count(native, 'route')} of Express's own, which bestmatch does not rank.`];
}

/** Counts routes. Those of a router that is mounted twice count once. */
function routeCount({ routes }: WholeApp, isCounted: (table: MountedTable) => boolean): number {
  const own = routes.filter(({ table }) => isCounted(table));
  return new Set(own.map(({ route }) => route)).size;
}
