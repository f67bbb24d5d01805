import { STATUS_CODES } from 'node:http';
import type { ExplainedRoute } from 'bestmatch';
import { fullPatternOf, prefixOf, quote } from '#core/tooling';
import type { MountedExplanation, RouteMatch } from '#core/tooling';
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

export function explain(routing: Routing, { request, json, screen }: Job): Report {
  const explanation = routing.explain(request!);
  const output = json
    ? toJson(toData(explanation))
    : toLines(`${request!.method} ${request!.url}`, explanation, screen).join('\n');
  const notes = [...nativeNotes(explanation), ...routing.app.unknown];
  return { output, notes, exitCode: explanation.result.matched ? 0 : 1 };
}

function nativeNotes({ at, passed }: MountedExplanation): string[] {
  return [...passed, ...(at?.table.isNative ? [at] : [])].map(({ table, outcome }) => {
    const path = fullPatternOf(table, (outcome as RouteMatch).pattern);
    return `${table.isNative ? "Express's own route" : 'The route'} ${quote(path)} gets it first.`;
  });
}

function toData({ at, result, candidates, suggestions, interceptors }: MountedExplanation): object {
  return {
    mount: at?.base ?? '',
    native: at?.table.isNative ?? false,
    result: result.matched
      ? {
          ...(result as RouteMatch).toJSON(),
          fullPattern: fullPatternOf(at!.table, result.pattern),
          route: routeData(result.route),
        }
      : { ...result, wouldMatch: result.wouldMatch && routeData(result.wouldMatch) },
    interceptors,
    candidates: candidates.map(({ table, ...one }) => ({
      ...one,
      mount: prefixOf(table).source,
      route: routeData(one.route),
    })),
    suggestions: suggestions.map((one) => ({ ...one, route: routeData(one.route) })),
  };
}

function toLines(asked: string, explanation: MountedExplanation, screen: Screen): string[] {
  const { at, result, candidates, suggestions } = explanation;
  const answer: [string, Tone] = result.matched
    ? [result.pattern, 'green']
    : [`${result.status} ${STATUS_CODES[result.status]}`, 'red'];
  const facts = factsOf(explanation).map(([name, value]): Span[] => [[name, 'dim'], value]);
  const rows = [
    ...candidates.map((one) => ({ ...one, label: [one.outcome, TONES[one.outcome]] as const })),
    ...suggestions.map((one) => ({ ...one, table: at!.table, label: ['near', 'dim'] as const })),
  ].map(({ label, table, route, pattern, reason }): Span[] => [
    label,
    methodCell(route),
    [fullPatternOf(table, pattern), 'cyan'],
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
function factsOf({
  at,
  result,
  interceptors,
}: MountedExplanation): [name: string, value: string][] {
  const own = result.matched
    ? {
        params: result.params,
        matrix: result.matrix,
        extension: result.extension,
        mediaType: result.mediaType,
        version: result.version,
        release: result.release === result.version ? undefined : result.release,
        interceptors: interceptors.join(', '),
      }
    : { code: result.code, detail: result.detail, version: result.version };
  const router = at?.table.isNative ? 'Express' : undefined;
  return Object.entries({ router, mount: at?.base, ...own, ...result.headers })
    .map(([name, value = '']): [string, string] => [
      name,
      typeof value === 'string' ? value : JSON.stringify(value),
    ])
    .filter(([, value]) => value !== '' && value !== '{}');
}
