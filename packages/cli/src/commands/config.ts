import { checkParameters, resolveConfig } from '#config/tooling';
import type { Report } from '../job/report';
import type { Job } from '../job/job';
import { columns, paragraph } from '../text/columns';
import { toJson } from '../text/json';
import { shortPath } from '../text/short-path';
import type { Span } from '../text/style';

export async function config({ json, screen }: Job): Promise<Report> {
  const { statements } = await resolveConfig({ ...checkParameters(), skipsCreate: true });
  // The sort is stable and looks at the option alone, so prefixes and strategies keep their order.
  const settings = statements
    .toSorted((a, b) => a.path[0]!.localeCompare(b.path[0]!, 'en'))
    .map(({ path, value, origin }) => ({ path, value: plain(value), source: origin.name }));
  if (json) return { output: toJson(settings), exitCode: 0 };
  if (settings.length === 0) {
    const text = 'No file or variable sets an option, so each has its default.';
    return { output: paragraph(text, screen).join('\n'), exitCode: 0 };
  }
  const rows = settings.map(({ path, value, source }): Span[] => [
    [path.join('.'), 'cyan'],
    typeof value === 'string' ? value : JSON.stringify(value),
    [shortPath(source), 'dim'],
  ]);
  const lines = columns(rows, screen, { main: 1, headings: ['OPTION', 'VALUE', 'FROM'] });
  return {
    output: [...lines, '', ...paragraph('Every other option has its default.', screen)].join('\n'),
    exitCode: 0,
  };
}

/** A value as JSON data. A function or `Infinity`, which JSON would lose, becomes text. */
function plain(value: unknown): unknown {
  const text = JSON.stringify(value, (_, inner: unknown) => {
    if (typeof inner === 'function') return '[function]';
    return inner === Infinity ? 'Infinity' : inner;
  });
  return JSON.parse(text);
}
