import { Refusal } from '../../conditions/rule';
import { listOf, quote } from '../../errors/text';
import { resolveNegotiation } from '../../options/negotiation';
import type { Settings } from '../../options/settings';
import { parse } from '../../pattern/parse';
import { createGrammar } from '../../pattern/segment';
import { ParsedRequest } from '../../request/parsed-request';
import { decide } from '../../select/decide';
import type { Candidate } from '../../select/candidate';
import type { Engine } from '../../engine/engine';
import { findCandidates } from '../../select/candidate-set';
import { IndexedPattern } from '../../select/trie';
import { nearRoutes } from './near';
import type { Suggestion } from './suggestion';

/** The options that let a pattern fit more paths. */
interface Leniency {
  caseSensitive?: false;
  trailingSlashMatch?: true;
  ignoreDuplicateSlashes?: true;
  removeSemicolonContent?: boolean;
  suffixPatternMatch?: readonly string[];
}

const MOST_SUGGESTIONS = 3;

export function suggest<Handler>(
  engine: Engine<Handler>,
  request: ParsedRequest,
  fitting: readonly Candidate<Handler>[],
): Suggestion<Handler>[] {
  const byOption = withOtherOptions(engine, request);
  const suggestions = byOption.length > 0 ? byOption : nearRoutes(engine, request, fitting);
  return suggestions.slice(0, MOST_SUGGESTIONS);
}

/** Tries the request under each change of options, and under several only if no single one helps. */
function withOtherOptions<Handler>(
  engine: Engine<Handler>,
  request: ParsedRequest,
): Suggestion<Handler>[] {
  const combinations = changesFor(request).reduce<Leniency[]>(
    (all, change) => all.flatMap((others) => [others, { ...others, ...change }]),
    [{}],
  );
  const sizeOf = (options: Leniency): number => Object.keys(options).length;
  const found: Suggestion<Handler>[] = [];
  let fewest = Infinity;
  for (const options of combinations.slice(1).sort((a, b) => sizeOf(a) - sizeOf(b))) {
    if (sizeOf(options) > fewest) break;
    const winner = winnerUnder(options, engine, request);
    if (winner instanceof Refusal) continue;
    fewest = sizeOf(options);
    const written = Object.entries(options).map(([key, value]: [string, unknown]) =>
      Array.isArray(value) ? `${key}: [${value.map(quote).join(', ')}]` : `${key}: ${value}`,
    );
    const reason = `would match with ${listOf(written, 'and')}`;
    found.push({ route: winner.route, pattern: winner.variant.written.source, options, reason });
  }
  return found;
}

/** The changes that could make a difference to this path. */
function changesFor({ settings, path, url }: ParsedRequest): Leniency[] {
  const changes: Leniency[] = [];
  const { values } = path;
  if (settings.grammar.caseSensitive) changes.push({ caseSensitive: false });
  if (!settings.trailingSlashMatch && values.at(-1) === '') {
    changes.push({ trailingSlashMatch: true });
  }
  if (values.slice(0, -1).includes('')) changes.push({ ignoreDuplicateSlashes: true });
  if (url.includes(';')) changes.push({ removeSemicolonContent: !settings.removeSemicolonContent });
  const { suffixPatternMatch: suffixes } = settings;
  const extension = /\.([\w+-]{1,20})(?:;|$)/.exec(values.at(-1)!)?.[1];
  if (extension && suffixes !== true && !(suffixes || []).includes(extension)) {
    changes.push({ suffixPatternMatch: [...(suffixes || []), extension] });
  }
  return changes;
}

function winnerUnder<Handler>(
  { caseSensitive, ...options }: Leniency,
  engine: Engine<Handler>,
  { source, settings: current }: ParsedRequest,
): Candidate<Handler> | Refusal {
  const { regex, variableTypes } = current.grammar;
  const grammar =
    caseSensitive === false ? createGrammar('/', false, regex, variableTypes) : current.grammar;
  const { extensions: listed } = resolveNegotiation({}, options.suffixPatternMatch ?? []);
  const extensions = new Map([...listed, ...current.negotiation.extensions]);
  const negotiation = { ...current.negotiation, extensions };
  const settings: Settings = { ...current, ...options, grammar, negotiation };

  // The table's index and its entries' variants hold for its own options only.
  const entries = engine.routes.flatMap((route) =>
    route.patterns.map((written) => {
      if (grammar === current.grammar) return new IndexedPattern(route, written);
      return new IndexedPattern(route, {
        ...written,
        pattern: parse(written.pattern.source, grammar),
      });
    }),
  );
  const request = new ParsedRequest(source, settings);
  return decide(findCandidates(entries, request).candidates, request, false);
}
