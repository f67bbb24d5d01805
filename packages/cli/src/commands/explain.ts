import { STATUS_CODES } from 'node:http';
import type { ExplainedRoute, Explanation, MatchResult } from 'bestmatch';
import { quote, type RouteMatch } from '#core/tooling';
import type { Routing } from '../load/routing';
import type { Report } from '../job/report';
import type { Job } from '../job/job';
import { columns, paragraph } from '../text/columns';
import { toJson } from '../text/json';
import { conditionsCell, locationCell, methodCell, routeData } from '../text/route';
import type { Screen } from '../text/screen';
import { paint, sizeOf, type Span, type Tone } from '../text/style';

const TONES: Record<ExplainedRoute['outcome'], Tone> = {
  won: 'green',
  outranked: 'yellow',
  rejected: 'red',
};

const NO_TABLE: Explanation = {
  result: { matched: false, status: 404, headers: {}, detail: 'No router is mounted there.' },
  candidates: [],
  suggestions: [],
};

export function explain(routing: Routing, { request, json, screen }: Job): Report {
  const { at, hostRoutes } = routing.destinationOf(request!);
  const explanation = at ? at.table.explain(at.request) : NO_TABLE;
  const mount = at?.base ?? '';
  const notes = hostRoutes.map((path) => `Express's own route ${quote(path)} gets it first.`);
  const output = json
    ? toJson({ mount, ...toData(explanation) })
    : toLines(`${request!.method} ${request!.url}`, mount, explanation, screen).join('\n');
  return { output, notes, exitCode: explanation.result.matched ? 0 : 1 };
}

function toData({ result, candidates, suggestions }: Explanation): object {
  return {
    result: result.matched
      ? { ...(result as RouteMatch).toJSON(), route: routeData(result.route) }
      : { ...result, wouldMatch: result.wouldMatch && routeData(result.wouldMatch) },
    candidates: candidates.map((one) => ({ ...one, route: routeData(one.route) })),
    suggestions: suggestions.map((one) => ({ ...one, route: routeData(one.route) })),
  };
}

function toLines(asked: string, mount: string, explanation: Explanation, screen: Screen): string[] {
  const { result, candidates, suggestions } = explanation;
  const answer: [string, Tone] = result.matched
    ? [result.pattern, 'green']
    : [`${result.status} ${STATUS_CODES[result.status]}`, 'red'];
  const facts = factsOf(result, mount).map(([name, value]): Span[] => [[name, 'dim'], value]);
  const rows = [
    ...candidates.map((one) => ({ ...one, label: [one.outcome, TONES[one.outcome]] as const })),
    ...suggestions.map((one) => ({ ...one, label: ['near', 'dim'] as const })),
  ].map(({ label, route, pattern, reason }): Span[] => [
    label,
    methodCell(route),
    [pattern, 'cyan'],
    conditionsCell(route),
    locationCell(route),
    reason,
  ]);
  return [
    ...headline(asked, answer, screen),
    ...columns(facts, screen, { main: 1, indent: 2 }),
    ...(rows.length > 0 ? ['', ...columns(rows, screen, { main: 2 })] : []),
  ];
}

function headline(asked: string, answer: readonly [string, Tone], screen: Screen): string[] {
  const { width = Infinity, colour } = screen;
  if (sizeOf(`${asked} → ${answer[0]}`) <= width) {
    return [`${paint([asked, 'bold'], colour)} → ${paint(answer, colour)}`];
  }
  return [...paragraph([asked, 'bold'], screen), ...columns([['→', answer]], screen, { main: 1 })];
}

/** What the handler or the client would get, less what is empty. */
function factsOf(result: MatchResult, mount: string): [name: string, value: string][] {
  const own = result.matched
    ? {
        params: result.params,
        matrix: result.matrix,
        extension: result.extension,
        mediaType: result.mediaType,
        version: result.version,
      }
    : { code: result.code, detail: result.detail };
  return Object.entries({ mount, ...own, ...result.headers })
    .map(([name, value = '']): [string, string] => [
      name,
      typeof value === 'string' ? value : JSON.stringify(value),
    ])
    .filter(([, value]) => value !== '' && value !== '{}');
}
