import { headersRule } from '../../conditions/expression';
import { hostRule, hostVariableNames } from '../../conditions/host';
import { versionRule } from '../../conditions/version';
import { quote } from '../../errors/text';
import { describeWithLocation } from '../../inspect/describe';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import { versionVariables } from '../../options/version-source';
import { decode } from '../../path/escape';
import type { RoutePattern } from '../../path/variant';
import { namesIn } from '../../pattern/parse';
import { piecesOf, type Literal, type Variable } from '../../pattern/segment';
import { asWritten } from '../examples/graph';
import { methodsOf } from '../examples/conditions';
import { versionsOf } from '../examples/versions';
import type { Finding } from './conflict';
import type { Trials } from './trials';

const DECIMAL = String.raw`-?\d+(?:\.\d+)?`;

/**
 * The type names of Flask, Django, Starlette and ASP.NET, each with its equivalent in our grammar.
 */
const FOREIGN_TYPES: readonly (readonly [names: RegExp, spell: (variable: string) => string])[] = [
  [/^path$/i, (name) => `{*${name}}`],
  [/^(?:str|string)$/i, (name) => `{${name}}`],
  [/^(?:int|integer|long)(?::.+)?$/i, (name) => `{${name}:int}`],
  [/^(?:uuid|guid)$/i, (name) => `{${name}:uuid}`],
  [/^(?:float|double|decimal|number)$/i, (name) => `{${name}:${DECIMAL}}`],
  [/^(?:bool|boolean)$/i, (name) => `{${name}:true|false}`],
  [/^alpha$/i, (name) => `{${name}:[A-Za-z]+}`],
  [/^datetime$/i, (name) => `{${name}:date}`],
];

/** A path in a framework's syntax that ends as `/notes:count` does. */
interface ColonVerb<Handler> {
  readonly route: TableRoute<Handler>;
  readonly verb: string;
}

/** Finds patterns that are valid, but do not take the requests that they seem to be written for. */
export class SuspiciousPatterns<Handler> {
  /** The first such path for each `similarityKey`. */
  private readonly colonVerbs = new Map<string, ColonVerb<Handler>>();

  constructor(private readonly trials: Trials<Handler>) {}

  /** At most one finding about a route. Call this for the routes in their order of adding. */
  in(route: TableRoute<Handler>): Finding<Handler>[] {
    const { settings } = this.trials;
    this.remember(route);
    for (const written of route.patterns) {
      const problem =
        problemIn(written, settings) ??
        mediaTypeAsText(route) ??
        missingVersionVariable(route, written, settings);
      if (problem) return [this.finding([route], written, problem)];

      const verb = colonVerbOf(written);
      const other = verb === undefined ? undefined : this.colonVerbs.get(similarityKey(written));
      if (!other || other.verb === verb) continue;
      const sameAs =
        `${quote(`:${verb}`)} is a variable in the framework's syntax, so it takes the same ` +
        `paths as ${describeWithLocation(other.route)}. For a plain colon, set syntax: 'ant' in ` +
        'both mappings, or write \\: on Express and :: on Fastify.';
      return [this.finding([route, other.route], written, sameAs)];
    }
    return [];
  }

  /** Records the route's colon verbs, so that later routes can be compared with them. */
  remember(route: TableRoute<Handler>): void {
    for (const written of route.patterns) {
      const verb = colonVerbOf(written);
      if (verb === undefined || this.colonVerbs.has(similarityKey(written))) continue;
      this.colonVerbs.set(similarityKey(written), { route, verb });
    }
  }

  /** The example is a request that the pattern does take. */
  private finding(
    routes: [TableRoute<Handler>, ...TableRoute<Handler>[]],
    written: RoutePattern,
    problem: string,
  ): Finding<Handler> {
    const { trials } = this;
    const [route] = routes;
    const [version] = versionsOf(route, trials.settings);
    let example = { method: methodsOf(route)[0]!, url: '/', headers: {} };
    trials.ask(() => {
      const subjects = [{ route, variant: asWritten(written) }];
      const [first] = trials.examples({ subjects, rivals: [], versions: [version], isPlain: true });
      example = first?.request ?? example;
    });
    const message = `${describeWithLocation(route)} may not mean what it says: ${problem}`;
    return { kind: 'suspicious', routes, example, message, atStartUp: 'warns' };
  }
}

/** Spring reads `headers: 'Content-Type=text/csv'` as `consumes`. Here it compares the whole text. */
function mediaTypeAsText({ conditions }: TableRoute): string | undefined {
  const header = conditions
    .of(headersRule)
    ?.find(({ name, value }) => value !== undefined && /^(?:content-type|accept)$/.test(name));
  if (!header) return undefined;
  const { name, value, negated } = header;
  const field = name === 'accept' ? 'produces' : 'consumes';
  return (
    `it compares the whole text of ${name}, so ${quote(`${value}; charset=utf-8`)} counts as ` +
    `another value. Write ${field}: ${quote((negated ? '!' : '') + value)} instead.`
  );
}

/** With `from: { variable: 'v' }` and no default, a versioned route needs `{v}` in its own pattern. */
function missingVersionVariable(
  { conditions }: TableRoute,
  { pattern, native }: RoutePattern,
  { versioning }: Settings,
): string | undefined {
  if (!conditions.of(versionRule) || native?.match) return undefined;
  const { sources, default: fixed, defaultFor } = versioning!;
  const own = [...pattern.segments.flatMap(namesIn), ...hostVariableNames(conditions.of(hostRule))];
  const missing = versionVariables(sources).filter((name) => !own.includes(name));
  if (fixed || defaultFor || missing.length < sources.length) return undefined;
  return (
    `its version is read from the variable ${quote(missing[0])}, which its own path lacks, so ` +
    "every request is refused. A mount's variables do not count. Put the variable in the " +
    "route's path or its group's, or write version: 'neutral'."
  );
}

function problemIn({ pattern, source }: RoutePattern, settings: Settings): string | undefined {
  for (const [i, segment] of pattern.segments.entries()) {
    const isFollowed = pattern.segments[i + 1] && pattern.segments[i + 1]!.key !== '';
    if (segment.kind === 'variable' && isFollowed && source.includes(`{${segment.name}:.*}`)) {
      const { name } = segment;
      return (
        `{${name}:.*} takes one segment, since no regex reaches past a slash. ` +
        `Write {*${name}} for several, or {${name}} for one.`
      );
    }
    const pieces = piecesOf(segment);
    for (const [p, piece] of pieces.entries()) {
      let problem: string | undefined;
      if (piece.kind === 'variable') problem = foreignType(piece);
      else if (piece.kind === 'literal') problem = unsendable(piece, source, settings);
      else if (piece.kind === 'one' && /^\w+=/.test(pieces[p + 1]?.key ?? '')) {
        problem = "a ? stands for one character, and starts no query. Use the mapping's query.";
      }
      if (problem) return problem;
    }
  }
  return undefined;
}

function foreignType({ name, constraint }: Variable): string | undefined {
  if (!constraint || constraint.name !== undefined) return undefined;
  const { source } = constraint;
  const spell = FOREIGN_TYPES.find(([names]) => names.test(source))?.[1];
  return (
    spell &&
    `${quote(source)} is no type here, but a regex that matches its own text. ` +
      `Write ${spell(name)}, or put the regex in round brackets if that is meant.`
  );
}

/**
 * Describes the problem with a literal that no request has as written, such as `/a%20b` or `/a#b`.
 * A character after a backslash is taken to be meant.
 */
function unsendable({ text }: Literal, source: string, settings: Settings): string | undefined {
  if (!/[%#;]/.test(text)) return undefined;
  const isBare = (part: string): boolean =>
    text.includes(part) && source.replace(/\\./gs, ' ').includes(part);

  const escape = /(?:%[\da-f]{2})+/i.exec(text)?.[0];
  const decoded = escape && decode(escape);
  if (decoded && isBare(escape)) {
    const advice = decoded.includes('/') ? `\\/` : quote(decoded);
    return `paths are decoded before they are matched. Write ${advice} in place of ${escape}.`;
  }
  if (isBare('#')) {
    return 'clients send nothing from a # on. Leave that part out, or write \\# to match %23.';
  }
  if (settings.removeSemicolonContent && isBare(';')) {
    return (
      'a segment is cut at its ; before it is matched. Read the rest from the matrix of the ' +
      'match, set removeSemicolonContent: false, or write \\; to match %3B.'
    );
  }
  return undefined;
}

/**
 * The name of a final variable that directly follows a word: `count` in Express's `/notes:count`.
 */
function colonVerbOf({ pattern, native }: RoutePattern): string | undefined {
  const last = pattern.segments.at(-1)!;
  if (!native || last.kind !== 'mixed') return undefined;
  return /[\p{L}\p{N}]:([\p{L}_$][\p{L}\p{N}_$]*)\/?$/u.exec(native.source)?.[1];
}

function similarityKey({ pattern }: RoutePattern): string {
  return JSON.stringify(pattern.segments.map(({ key }) => key));
}
