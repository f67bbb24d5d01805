import { compareText } from '#core/tooling';
import type { Routing } from '../load/routing';
import type { Report } from '../report';
import type { Job } from '../run-in-child';
import { columns } from '../text/columns';
import { toJson } from '../text/json';
import { conditionsCell, count, locationCell, methodCell, routeData } from '../text/route';
import type { Span } from '../text/style';

const HEADINGS = ['METHOD', 'PATTERN', 'CONDITIONS', 'NAME', 'ADDED AT'];

export function routes({ tables }: Routing, { json, colour }: Job): Report {
  const all = tables.flatMap(({ table, mount }) =>
    table.routes().map((route) => ({ route, mount })),
  );
  if (json) {
    const data = all.map(({ route, mount }) => ({ mount, ...routeData(route) }));
    return { output: toJson(data), exitCode: 0 };
  }
  const rows = all
    .flatMap(({ route, mount }) => route.mapping.path.map((own) => ({ route, path: mount + own })))
    .sort((a, b) => compareText(a.path, b.path))
    .map(({ route, path }): Span[] => [
      methodCell(route),
      [path, 'cyan'],
      conditionsCell(route),
      route.mapping.name ?? '',
      locationCell(route),
    ]);
  const lines = rows.length > 0 ? [...columns(rows, colour, HEADINGS), ''] : [];
  return { output: [...lines, count(all.length, 'route')].join('\n'), exitCode: 0 };
}
