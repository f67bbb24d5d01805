/*
 * Builds a graph for everything that tells paths apart in an app: the routes' patterns, the mounts,
 * the interceptors' patterns, the versions in a path, and the extensions that name a type.
 */
import { versionRule } from '../../conditions/version';
import { quote } from '../../errors/text';
import type { Settings } from '../../options/settings';
import type { Versioning } from '../../options/versioning';
import { variantsOf } from '../../path/variant';
import { mixed } from '../../pattern/mixed';
import { parse } from '../../pattern/parse';
import { Pattern } from '../../pattern/pattern';
import { createGrammar, EMPTY_LITERAL, literal, piecesOf, STAR } from '../../pattern/segment';
import type { Segment } from '../../pattern/segment';
import { prefixOf, type MountedTable, type WholeApp } from '../../whole-app/app';
import type { Mount } from '../../whole-app/mount';
import { before, endOf, patternGraph, variantGraph, withEmptyPath } from '../examples/graph';
import type { Graph } from '../examples/graph';
import type { PathWalker } from '../examples/paths';
import { spellingsOf, versionPositionsIn, type VersionPosition } from '../examples/version-in-path';
import { noteUntriedVersions } from './untried-versions';
import { versionTextsForPaths } from './versions';

/** What a graph stands for. Each is an object of its own, so that the walk tells them apart. */
export interface GraphOwner {
  /** For a variant of a route: its pattern, and the number of segments that its mounts take. */
  readonly route?: { readonly pattern: Pattern; readonly depth: number };
}

export function graphsOf(apps: readonly WholeApp[], walker: PathWalker): Graph<GraphOwner> {
  const { doubts } = walker;
  const tables = apps.flatMap((app) => app.tables);
  const versioned = tables.filter(({ engine }) => engine.settings.versioning);
  const inPath = versionGraphs(versioned, walker);
  return [
    ...tables.flatMap((table) => [
      ...mountGraph(table.mount, doubts),
      ...routeGraphs(table, doubts),
      ...under(prefixOf(table), exclusionGraphs(table.engine.settings)),
      ...[...extensionPatterns(table), ...interceptorPatterns(table.engine.settings)].flatMap(
        (pattern) => under(prefixOf(table), patternGraph<GraphOwner>({}, pattern)),
      ),
    ]),
    ...inPath,
  ];
}

function routeGraphs(table: MountedTable, doubts: Set<string>): Graph<GraphOwner> {
  const { routes, settings } = table.engine;
  const prefix = prefixOf(table);
  const depth = prefix.source.split('/').length - 1;
  return routes
    .flatMap(({ patterns }) => patterns.flatMap((written) => variantsOf(written, settings)))
    .flatMap((variant) => {
      const item: GraphOwner = { route: { pattern: variant.pattern, depth } };
      return under(prefix, variantGraph(item, variant, doubts));
    });
}

/** A graph below a mount. A part of the mount that our grammar cannot say may be any segments. */
function under({ parts }: Mount, inner: Graph<GraphOwner>): Graph<GraphOwner> {
  let graph = parts.length > 0 ? withEmptyPath(inner) : inner;
  for (const { pattern, isFromRoot } of parts.toReversed()) {
    graph = pattern ? before(graph, pattern, pattern.segments.length - 1) : before(graph, ANY_PATH);
    if (isFromRoot) break;
  }
  return graph;
}

const LOOSE = createGrammar('/', false, 'linear');
const ANY_PATH = parse('/**', LOOSE);

/**
 * The paths that lead to each part of a mount. They need graphs of their own, since the route
 * graphs of a table under `alwaysUseFullPath` do not include its mount.
 */
function mountGraph(mount: Mount, doubts: Set<string>): Graph<GraphOwner> {
  return mount.parts.flatMap(({ pattern, source }, i) => {
    const last = pattern?.segments.at(-1);
    if (pattern?.doubleStars !== 1 || (last?.kind === 'double-star' && last.name !== undefined)) {
      doubts.add(`It is not known which paths lead to the router at ${quote(source)}.`);
    }
    return under({ ...mount, parts: mount.parts.slice(0, i + 1) }, patternGraph({}, ANY_PATH));
  });
}

/**
 * With `suffixPatternMatch: true`, each known extension asks for a type of its own. A second dot
 * counts too, since the route `/a` reads the extension of `/a.x.json` as `x.json`.
 */
function extensionPatterns({ engine: { settings, routes } }: MountedTable): Pattern[] {
  const isAsked =
    settings.suffixPatternMatch === true && routes.some((one) => one.mapping.produces[0]);
  const extensions = isAsked ? [...settings.negotiation.extensions.keys(), '*.*'] : [];
  return extensions.map((extension) => parse(`/**/*.${extension}`, LOOSE));
}

/**
 * An interceptor is fitted to the canonical path, and by the rules of whichever table serves it. So
 * each of its patterns is also walked in any case, and with a final slash or an extension.
 */
function interceptorPatterns(settings: Settings): Pattern[] {
  const { interceptors, grammar, contextPath, suffixPatternMatch } = settings;
  const suffixes = typeof suffixPatternMatch === 'object' ? suffixPatternMatch : [];
  const written = interceptors?.list.flatMap(({ path, exclude }) => [...path, ...exclude]) ?? [];
  const texts = new Set(written.flatMap((text) => [text, contextPath + text.replace(/^\/?/, '/')]));
  return [true, false].flatMap((caseSensitive) => {
    const own = createGrammar('/', caseSensitive, grammar.regex, grammar.variableTypes);
    return [...texts].flatMap((text) => {
      const pattern = parse(text, own);
      const stem = pattern.segments.slice(0, pattern.segments.findLastIndex(hasText) + 1);
      const last = stem.at(-1);
      const endings = [
        [literal('.', own), STAR],
        ...suffixes.map((one) => [literal(`.${one}`, own)]),
      ];
      const dotted =
        last && endings.map((end) => stem.with(-1, mixed([...piecesOf(last), ...end], own)));
      const others = dotted ? [stem, [...stem, EMPTY_LITERAL], ...dotted] : [];
      // `/a/*` fits `/a/`, which is how a router on `/a` reads `/a`.
      if (last?.kind === 'star' && stem.length > 1) others.push(stem.slice(0, -1));
      return [pattern, ...others.map((segments) => new Pattern(text, segments, own))];
    });
  });
}

/**
 * Even where case is ignored, an `exclude` is case-sensitive in the segments that a route's
 * variables take: `/users/me` does not exclude `/users/ME` on `/users/{id}`. So each segment gets a
 * graph in which it alone must have its exact case.
 */
function exclusionGraphs({ interceptors, grammar }: Settings): Graph<GraphOwner> {
  const texts = grammar.caseSensitive
    ? []
    : (interceptors?.list.flatMap((one) => one.exclude) ?? []);
  const [exact, loose] = [true, false].map((caseSensitive) =>
    createGrammar('/', caseSensitive, grammar.regex, grammar.variableTypes),
  );
  return texts.flatMap((text) => {
    const [own, others] = [parse(text, exact!), parse(text, loose!)];
    const part = ({ segments, grammar }: Pattern, from: number, to?: number): Pattern =>
      new Pattern(text, segments.slice(from, to), grammar);
    return own.segments.flatMap((_, i) =>
      [part(others, 0, i), part(own, i, i + 1), part(others, i + 1)].reduceRight(
        (next, pattern) => before(next, pattern),
        endOf<GraphOwner>({}),
      ),
    );
  });
}

function hasText({ kind, key }: Segment): boolean {
  return kind !== 'double-star' && key !== '';
}

/** For each position of a version in a path, one graph for each version that is tried. */
function versionGraphs(tables: readonly MountedTable[], walker: PathWalker): Graph<GraphOwner> {
  const positions = new Map<string, [VersionPosition, Mount, Versioning]>();
  for (const table of tables) {
    const { routes, settings } = table.engine;
    const prefix = prefixOf(table);
    const grammars = [settings.grammar, ...prefix.parts.map(({ pattern }) => pattern?.grammar)];
    const cases = grammars.map((grammar) => grammar?.caseSensitive);
    const versioned = routes.filter(({ conditions }) => conditions.of(versionRule));
    for (const { pattern } of versioned.flatMap(({ patterns }) => patterns)) {
      for (const position of versionPositionsIn(pattern, settings)) {
        const key = JSON.stringify([
          prefix.source,
          cases,
          position.key,
          settings.suffixPatternMatch,
        ]);
        positions.set(key, [position, prefix, settings.versioning!]);
      }
    }
  }
  const engines = tables.map(({ engine }) => engine);
  const versionings = engines.map(({ settings }) => settings.versioning!);
  const routes = engines.flatMap((engine) => engine.routes);
  const texts = positions.size > 0 ? versionTextsForPaths(routes, versionings) : [];
  noteUntriedVersions(engines, texts, walker);
  return [...positions.values()].flatMap(([position, prefix, { format }]) =>
    texts.flatMap((text) => {
      const end = endOf<GraphOwner>({});
      return spellingsOf(text, format)
        .flatMap(position.patternsWith)
        .flatMap((pattern) => under(prefix, before(end, pattern)));
    }),
  );
}
