/*
 * A diff puts each version in a path in its usual spellings, such as `v2`, `2` and `2.0`. This file
 * finds the routes for which that is not enough, so that the diff is not called complete.
 */
import { hostRule, hostVariableNames } from '../../conditions/host';
import { versionRule } from '../../conditions/version';
import type { Engine } from '../../engine/engine';
import { quote } from '../../errors/text';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import { versionVariables } from '../../options/version-source';
import type { Format } from '../../options/version-format';
import { Pattern } from '../../pattern/pattern';
import { literal, piecesOf, type Grammar, type Segment } from '../../pattern/segment';
import { isInexact, patternGraph } from '../examples/graph';
import type { PathWalker } from '../examples/paths';
import { testOf } from '../examples/segment-test';
import { PATHS } from '../examples/values';
import { spellingsOf, versionPositionsIn } from '../examples/version-in-path';

/** A whole number or a day. Any regex that is meant for all versions takes these. */
const ROUND_VERSION = /^(?:\d+|\d{4}-\d\d-\d\d)$/;

/** Adds to the walker's doubts. `texts` are the versions that are tried in paths. */
export function noteUntriedVersions(
  engines: readonly Engine<unknown>[],
  texts: readonly string[],
  walker: PathWalker,
): void {
  const { doubts } = walker;
  const indexes = new Set<number>();
  for (const { routes, settings } of engines) {
    const checked = new Set<string>();
    for (const route of routes.filter(({ conditions }) => conditions.of(versionRule))) {
      if (hasVersionInHost(route, settings)) {
        doubts.add('A version is read from the host, and not every version was tried there.');
      }
      for (const written of route.patterns) {
        const { pattern, source } = written;
        const positions = [...versionPositionsIn(pattern, settings)];
        const isNamed = versionVariables(settings.versioning!.sources).some((name) =>
          source.includes(name),
        );
        let isInDoubt = isInexact(written) && (positions.length > 0 || isNamed);
        for (const { index, holder } of positions) {
          indexes.add(index);
          if (!holder || checked.has(holder.key)) continue;
          checked.add(holder.key);
          const { format } = settings.versioning!;
          isInDoubt ||= needsOtherSpellings(holder, pattern.grammar, texts, format, walker);
        }
        if (isInDoubt)
          doubts.add(`${quote(source)} may take a spelling of a version that was not tried.`);
      }
    }
  }
  const routes = engines.flatMap((engine) => engine.routes);
  // `v\d` and `v\d+` differ on `v01`, which is not a usual spelling.
  if ([...indexes].some((index) => regexesAt(index, routes).size > 1)) {
    doubts.add('Different regexes stand where a path has its version.');
  }
}

function hasVersionInHost({ conditions }: TableRoute, settings: Settings): boolean {
  const names = hostVariableNames(conditions.of(hostRule));
  return versionVariables(settings.versioning!.sources).some((name) => names.includes(name));
}

/**
 * Whether a variable or segment may take a version only in an unusual spelling, as `{v:0\d}` takes
 * 2 only as `02`. This is false for `{v:v\d+}`, which takes each round version, and for
 * `{v:v1|v2}`, all of whose values are tried.
 */
function needsOtherSpellings(
  holder: Segment,
  grammar: Grammar,
  texts: readonly string[],
  format: Format,
  walker: PathWalker,
): boolean {
  const test = testOf(holder, grammar);
  const isTaken = (text: string): boolean =>
    [text, `${text}.0`, `${text}.0.0`].some((one) => test.fits(one) || test.fits(`v${one}`));
  const round = texts.filter((text) => ROUND_VERSION.test(text) && format.read(text));
  if (test.takes !== 'some' || round.every(isTaken)) return false;

  const tried = texts.flatMap((text) => spellingsOf(text, format));
  const graphs = [holder, ...tried.map((text) => literal(text, grammar))].flatMap((segment) =>
    patternGraph(segment === holder ? 'holder' : 'tried', new Pattern('', [segment], grammar)),
  );
  return [...walker.examples(graphs, PATHS, ['holder'])].some(({ items }) => !items.has('tried'));
}

/** The different regexes that the routes have in one segment. */
function regexesAt(index: number, routes: readonly TableRoute[]): Set<string> {
  return new Set(
    routes
      .flatMap(({ patterns }) => patterns.flatMap(({ pattern }) => pattern.segments[index] ?? []))
      .flatMap(piecesOf)
      .flatMap((piece) => (piece.kind === 'variable' && piece.constraint ? piece.key : [])),
  );
}
