/*
 * Says which requests two apps treat differently. It makes examples for the routes of both at once,
 * runs each on both, and keeps one for each kind of change and pair of routes.
 *
 * Invariant: every change is real, since its example has been run. Whatever could have hidden a
 * change is named in `unknown`, and the result is then not `complete`.
 */
import { versionRule } from '../../conditions/version';
import { listOf, quote } from '../../errors/text';
import type { Settings } from '../../options/settings';
import { ParsedRequest } from '../../request/parsed-request';
import type { WholeApp } from '../../whole-app/app';
import { reach } from '../../whole-app/destination';
import { tablesNear } from '../../whole-app/mount-index';
import { diffAllowance } from '../examples/budget';
import { pathFrom, PathWalker } from '../examples/paths';
import { describeExample, exampleRequests, type ExampleRequest } from '../examples/requests';
import type { RouteInTable } from '../examples/draft';
import { PATHS, SINGLE_SLASH_PATHS } from '../examples/values';
import type { TableDiff } from './change';
import { Changes } from './changes';
import { graphsOf, type GraphOwner } from './graphs';
import { distinctVersionTexts } from './versions';

/**
 * The options that affect only how a path may be spelt. Each has a function that respells a URL to
 * show the difference, as `/a;x` does for `removeSemicolonContent`.
 */
const SPELLINGS = {
  removeSemicolonContent: (url: string) => url.replace(/\?|$/, ';x$&'),
  ignoreDuplicateSlashes: (url: string) => `/${url}`,
  maxUrlLength: (url: string) => url,
} satisfies Partial<Record<keyof Settings, unknown>>;

export function diffApps(before: WholeApp, after: WholeApp, walker = new PathWalker()): TableDiff {
  const apps = [before, after];
  const { budget, doubts } = walker;
  const changes = new Changes(before, after);

  /** Runs one example. If the two sides read paths differently, it runs a respelt one too. */
  const judge = (request: ExampleRequest, isRespelt = false): void => {
    let settings: (Settings | undefined)[];
    try {
      settings = changes.judge(request);
    } catch {
      // Only a function of the user's can throw here.
      return void doubts.add('A function of yours threw on an example request.');
    }
    const [old, now] = settings;
    if (settings.some((one) => one && request.url.length > one.maxUrlLength)) {
      doubts.add(`${describeExample(request)} is longer than maxUrlLength.`);
    }
    if (!old || !now || isRespelt) return;
    for (const [option, respell] of Object.entries(SPELLINGS)) {
      if (old[option as keyof Settings] === now[option as keyof Settings]) continue;
      doubts.add(`The option ${option} differs, and not every spelling of a path was tried.`);
      judge({ ...request, url: respell(request.url) }, true);
    }
  };

  const isFinished = budget.run(diffAllowance(before.routes.length + after.routes.length), () => {
    for (const path of examplePaths(apps, walker)) {
      const routes = apps.flatMap((app) => routesFitting(path, app));
      for (const request of exampleRequests(path, { routes, versions }, walker)) judge(request);
    }
  });

  const stopped = 'The routes overlap in so many ways that the comparison stopped early.';
  const unknown = [
    ...new Set([
      ...apps.flatMap((app) => [...app.unknown, ...functionsIn(app)]),
      ...doubts,
      ...(isFinished ? [] : [stopped]),
    ]),
  ];
  return { changes: changes.inOrder(), complete: unknown.length === 0, unknown };
}

function* examplePaths(apps: readonly WholeApp[], walker: PathWalker): Generator<string> {
  const ignoresEmpty = apps.every(({ tables }) =>
    tables.every(({ engine }) => engine.settings.ignoreDuplicateSlashes),
  );
  const graphs = graphsOf(apps, walker);
  // A pattern beats all others on a path that is its own text, such as `/files/*`. So that path is
  // an example too, wherever two patterns meet.
  const spelt = new Map<GraphOwner, string>();
  const alphabet = ignoresEmpty ? SINGLE_SLASH_PATHS : PATHS;
  for (const { values, items } of walker.examples(graphs, alphabet)) {
    yield pathFrom(values);
    const routes = [...items].filter(({ route }) => route);
    if (new Set(routes.map(({ route }) => route!.pattern.source)).size < 2) continue;
    for (const item of routes) {
      const { pattern, depth } = item.route!;
      if (pattern.literal || spelt.has(item)) continue;
      spelt.set(item, pathFrom([...values.slice(0, depth), ...pattern.source.split('/').slice(1)]));
    }
  }
  yield* new Set(spelt.values());
}

function versions(versioned: readonly RouteInTable[]): (string | undefined)[] {
  const routes = versioned.map(({ route }) => route);
  const versionings = new Set(versioned.map(({ settings }) => settings.versioning!));
  return [undefined, ...distinctVersionTexts(routes, [...versionings])];
}

function routesFitting(url: string, app: WholeApp): RouteInTable[] {
  return tablesNear(app, url).flatMap((table) => {
    const { engine } = table;
    const { settings } = engine;
    const seen = reach(table, { url })?.request;
    const { candidates = [] } = seen ? engine.candidatesFor(new ParsedRequest(seen, settings)) : {};
    return candidates.map(({ route }) => ({ route, settings }));
  });
}

/**
 * One sentence for each kind of user's function in the app. No example can show all that it does.
 */
function functionsIn({ tables }: WholeApp): string[] {
  return tables.flatMap(({ engine: { routes, settings } }) => {
    const kinds = new Set(
      routes.flatMap(({ mapping }) => mapping.conditions.map((one) => one.kind)),
    );
    const isVersioned = routes.some(({ conditions }) => conditions.of(versionRule));
    const versioning = isVersioned ? settings.versioning : undefined;
    const options = Object.entries({
      comparator: settings.customComparator,
      'versioning.from': versioning?.sources.some(({ kind }) => kind === 'function'),
      'versioning.default': versioning?.defaultFor,
      'versioning.format': versioning && !versioning.format.plain,
    }).flatMap(([name, isFunction]) => (isFunction ? name : []));
    return [
      ...[...kinds].map((kind) => `The condition ${quote(kind)} is a function of yours.`),
      ...(options.length > 0 ? [`A function of yours is given as ${listOf(options, 'and')}.`] : []),
    ];
  });
}
