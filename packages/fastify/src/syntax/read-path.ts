/*
 * This folder reads paths in Fastify's own syntax, such as `/files/:name` and `/:id(\d+)`, and
 * describes them to the core. The "shape" of such a path is the pattern in our grammar that comes
 * nearest to it: `/files/{name}`, `/{id}`.
 *
 * A shape fits every path that Fastify would give to the route. If the shape fits more paths, or
 * would give other values, a Fastify router that holds only this path decides.
 */
import {
  BestmatchError,
  escapeLiteral,
  printable,
  quote,
  usesOurGrammar,
  type NativePattern,
  type NativePathReader,
  type Settings,
} from '#core/adapter';
import { routerLike, type FindMyWay } from '../framework/router';
import { keepsToSegments, tokenize, type Token } from './tokens';
import { treeOrder } from './tree-order';

const OPTIONAL_PARAMETER = /^(.*?)(\/:[^/()?]*)\?(\/?)$/;
const PLAIN_NAME = /^[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$]*$/u;

/** Reads a path as the server's router would, unless it is in our grammar. */
export function pathReader(router: FindMyWay, settings: Settings): NativePathReader {
  return (source, syntax) => {
    if (typeof source !== 'string' || syntax === 'ant') return undefined;
    if (syntax === 'auto' && usesOurGrammar(source)) return undefined;
    const [, head, optional, slash] = OPTIONAL_PARAMETER.exec(source) ?? [];
    const paths =
      head === undefined ? [source] : [`${head}${optional}${slash}`, `${head}${slash}` || '/'];

    const objection = objectionTo(tokenize(paths[0]!));
    if (objection === undefined) {
      return paths.map((path) => new FastifyPattern(source, path, router, settings));
    }
    if (syntax === 'auto') return undefined;
    throw invalidPath(source, `${objection} Rewrite it, or give its mapping syntax: 'ant'.`);
  };
}

/** One way to read a path in Fastify's syntax. A path with an optional parameter has two. */
export class FastifyPattern implements NativePattern {
  readonly shape: string;
  readonly trailingSlash: boolean;
  /** The server ignores trailing slashes, so the shape lacks the one that the path has. */
  readonly droppedSlash: boolean;
  readonly emptyVariables: boolean;
  readonly tail: NativePattern['tail'];
  readonly match: NativePattern['match'];
  readonly exact: boolean;
  private readonly tokens: readonly Token[];
  private readonly keepsToSegments: boolean;

  constructor(
    readonly source: string,
    written: string,
    router: FindMyWay,
    settings: Settings,
  ) {
    const { ignoreTrailingSlash } = router;
    const path = ignoreTrailingSlash ? written.replace(/(?<=.)\/$/, '') : written;
    const tokens = tokenize(path);
    const last = tokens.at(-1)!;
    const { shape, renamed } = toOurGrammar(tokens);
    this.shape = shape;
    this.tokens = tokens;
    this.keepsToSegments = keepsToSegments(tokens);
    this.trailingSlash = ignoreTrailingSlash;
    this.droppedSlash = path !== written;
    // Where a trailing slash is ignored, it does not stand for an empty last segment.
    const slashIsIgnored = ignoreTrailingSlash && path.lastIndexOf('/') > 0;
    // `/:id?` takes `/` once, without the parameter.
    const isOptionalRoot = /^\/:[^/]*\?$/.test(source);
    this.emptyVariables = !isOptionalRoot && !(slashIsIgnored && last.kind === 'variable');
    const wildcardIsSegment = last.kind === 'wildcard' && path.endsWith('/*');
    this.tail = wildcardIsSegment ? (slashIsIgnored ? 'text' : 'slash') : undefined;
    this.exact = !tokens.some(({ kind }) => kind === 'regex');
    const shapeGivesParams = this.keepsToSegments && last.kind !== 'wildcard' && !renamed;
    this.match = shapeGivesParams ? undefined : this.matcher(path, router, settings);
  }

  compare(other: NativePattern): number {
    if (!(other instanceof FastifyPattern)) return 0;
    // For two such paths, Fastify's order is `'leftmost'`, which the core falls back on.
    if (this.keepsToSegments && other.keepsToSegments) return 0;
    return treeOrder(this.tokens, other.tokens);
  }

  /** A matcher that asks a Fastify router which holds only this path. */
  private matcher(path: string, model: FindMyWay, settings: Settings): NativePattern['match'] {
    const router = routerLike(model, {
      caseSensitive: settings.grammar.caseSensitive,
      ignoreDuplicateSlashes: settings.ignoreDuplicateSlashes,
      useSemicolonDelimiter: false,
      onBadUrl: undefined,
      onMaxParamLength: undefined,
      // The limit is what keeps a regex that backtracks from stalling the server.
      maxParamLength: this.exact ? Infinity : model.maxParamLength,
    });
    try {
      router.on('GET', path, {}, () => undefined);
    } catch (cause) {
      const reason = printable((cause as Error).message);
      throw invalidPath(this.source, `${reason} For a constraint, write {name:regex}.`, { cause });
    }
    return (plainPath) => {
      const params = router.find('GET', plainPath)?.params;
      // Fastify 4 lets an empty segment past any regex, and leaves a parameter `undefined`.
      return params && (this.exact || !Object.values(params).includes(undefined))
        ? params
        : undefined;
    };
  }
}

/** Why Fastify would refuse a path, or never match it, when our grammar may well read it. */
function objectionTo(tokens: readonly Token[]): string | undefined {
  const [first] = tokens;
  if (first?.kind !== 'wildcard' && !(first?.kind === 'text' && first.text.startsWith('/'))) {
    return 'It must start with a slash.';
  }
  if (tokens.slice(0, -1).some(({ kind }) => kind === 'wildcard')) return 'A * must come last.';
  const hasQuestionMark = (token: Token): boolean =>
    (token.kind === 'text' && token.text.includes('?')) ||
    (token.kind === 'variable' && token.name.includes('?'));
  return tokens.some(hasQuestionMark) ? 'A ? may only follow the last parameter.' : undefined;
}

/** The path in our grammar, without its regexes. A name that our grammar refuses is replaced. */
function toOurGrammar(tokens: readonly Token[]): { shape: string; renamed: boolean } {
  const names = new Set<string>();
  let renamed = false;
  const variable = (written: string): string => {
    let name = PLAIN_NAME.test(written) ? written : 'parameter';
    while (names.has(name)) name += '_';
    names.add(name);
    renamed ||= name !== written;
    return `{${name}}`;
  };
  const literal = (text: string): string => text.replace(/[^/]+/g, escapeLiteral);

  let shape = '';
  for (const token of tokens) {
    if (token.kind === 'text') shape += literal(token.text);
    else if (token.kind === 'variable') shape += variable(token.name);
    else if (token.kind === 'regex') {
      for (const { name, after } of token.parameters) shape += variable(name) + literal(after);
    } else if (shape === '') shape = '/**';
    else shape += shape.endsWith('/') ? '**' : '*/**';
  }
  return { shape, renamed };
}

function invalidPath(source: string, advice: string, details?: { cause: unknown }): BestmatchError {
  const message = `Fastify cannot read the path ${quote(source)}. ${advice}`;
  return new BestmatchError('BESTMATCH_INVALID_PATTERN', message, details);
}
