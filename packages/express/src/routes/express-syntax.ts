import { parse, stringify, type Token } from 'path-to-regexp';
import {
  BestmatchError,
  escapeLiteral,
  printable,
  quote,
  usesOurGrammar,
  type NativePattern,
  type Syntax,
} from '#core/adapter';
import { canonicalLiteral, decode, withSingleSlashes, type NativeSyntax } from '#core/stack';
import { expressMatcher, type Matcher } from '../framework/layers';
import type { MatchOptions } from '../framework/router-package';
import { refuseExpress4 } from './express4-syntax';

type PlainToken = Exclude<Token, { type: 'group' }>;

/** One way through the optional parts of a path, in our grammar. */
interface Expansion {
  readonly text: string;
  /** It fits the same paths as Express's matcher. */
  readonly exact: boolean;
  /** It also gives the same `params`. */
  readonly complete: boolean;
  readonly endsInWildcard: boolean;
}

const NAME = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;

/** Reads paths as Express 5 does, on either version of Express. */
export class ExpressSyntax implements NativeSyntax {
  /** Warnings about paths that may not mean what their author thinks. */
  readonly warnings = new Set<string>();

  constructor(private readonly options: MatchOptions) {}

  get loose(): NativeSyntax {
    return new ExpressSyntax({ caseSensitive: false, strict: false });
  }

  /** The path of a route, or `undefined` if it is in our grammar. */
  readonly readRoute = (path: string | RegExp, syntax: Syntax): NativePattern[] | undefined => {
    const source = String(path);
    if (path instanceof RegExp) {
      const match = paramsFrom(expressMatcher(path, 'whole', this.options));
      return [{ source, shape: '/**', opaque: true, match, regex: path }];
    }
    const text = this.options.strict ? rooted(path) : loosened(rooted(path));
    const tokens = this.tokensOf(path, text, syntax);
    if (!tokens) return undefined;

    const isPlain = tokens.every(({ type }) => type !== 'group');
    const only = isPlain ? toExpansion(tokens as PlainToken[]) : undefined;
    const trailingSlash = !this.options.strict;
    // Whether the empty path fits `/` depends on `strict`.
    if (text === '' && trailingSlash) return [{ source, shape: '', trailingSlash }];
    if (only?.complete) return [{ source, shape: only.text, trailingSlash }];

    // The matcher is made before the variants, since Express refuses a path with too many optional
    // parts.
    const match = paramsFrom(this.matcher(path, text, 'whole'));
    return (
      variantsOf(tokens)
        .map(toExpansion)
        // Without its optional parts, `/{*a}.{*b}` is `/.`, which no request reaches.
        .filter(({ text: shape }, i) => i === 0 || !/\/\.\.?(?:\/|$)/.test(shape))
        .map(({ text: shape, exact, endsInWildcard }) => {
          return { source, shape, trailingSlash, match, exact, ...(endsInWildcard && TAIL) };
        })
    );
  };

  /** The path of a `use`: in our grammar if that can say it, or else as Express's matcher. */
  readMount(path: string | RegExp, syntax: Syntax): string | Matcher {
    if (path instanceof RegExp) return expressMatcher(path, 'start', this.options);
    const text = loosened(rooted(path));
    const tokens = this.tokensOf(path, text, syntax);
    if (!tokens) return text;
    const only =
      tokens.every(({ type }) => type !== 'group') && toExpansion(tokens as PlainToken[]);
    return only && only.complete ? only.text : this.matcher(path, text, 'start');
  }

  /** The matcher is given canonical paths, so its literals must be escaped in the same way. */
  private matcher(written: string, text: string, extent: 'whole' | 'start'): Matcher {
    try {
      return expressMatcher(
        stringify(parse(text, { encodePath: canonicalLiteral })),
        extent,
        this.options,
      );
    } catch (error) {
      throw unreadable(written, error);
    }
  }

  /** `undefined` leaves the path to our grammar. */
  private tokensOf(written: string, text: string, syntax: Syntax): Token[] | undefined {
    const isOurs = usesOurGrammar(written);
    if (syntax === 'ant' || (syntax === 'auto' && isOurs)) return undefined;
    let tokens: Token[];
    try {
      ({ tokens } = parse(text));
    } catch (error) {
      if (isOurs) return undefined;
      refuseExpress4(written, syntax);
      if (syntax === 'auto') return undefined;
      throw unreadable(written, error);
    }
    const name = bracedVariableIn(written);
    if (name !== undefined) {
      this.warnings.add(
        `Express reads the braces in ${quote(written)} as an optional part, not as a variable. ` +
          `Write ${quote(`:${name}`)}, or set syntax: 'auto'.`,
      );
    }
    return tokens;
  }
}

/** The name in a path such as `/users/{id}`, whose author is unlikely to mean an optional word. */
export function bracedVariableIn(path: string): string | undefined {
  return /\/\{([A-Za-z_]\w*)[:}]/.exec(path)?.[1];
}

const TAIL = { tail: 'text' } as const;

function rooted(path: string): string {
  return /^(?:\{?[/*]|$)/.test(path) ? path : `/${path}`;
}

function loosened(path: string): string {
  return path === '/' || !path.endsWith('/') ? path : path.replace(/\/+$/, '');
}

function unreadable(path: string, cause: unknown): BestmatchError {
  const reason = printable((cause as Error).message.replace(/(: |; visit).*/s, ''));
  const message =
    `Express 5 cannot read the path ${quote(path)} (${reason}). ` +
    "Put a backslash before a character that is meant literally, or set syntax: 'ant' for a pattern.";
  return new BestmatchError('BESTMATCH_INVALID_PATTERN', message, { cause });
}

/**
 * Turns Express's matcher into one for a table, which never throws on a request. So a value that
 * cannot be decoded does not fit. Nor does a path that fits only by its doubled slashes, since
 * guards are shown it without them.
 */
function paramsFrom(matcher: Matcher): NonNullable<NativePattern['match']> {
  return (path) => {
    try {
      const match = matcher(path);
      if (!match || (path.includes('//') && !matcher(withSingleSlashes(path)))) return undefined;
      return match.params;
    } catch {
      return undefined;
    }
  };
}

/** Each way to take or leave the optional parts. */
function variantsOf(tokens: readonly Token[]): PlainToken[][] {
  return tokens.reduce<PlainToken[][]>(
    (heads, token) => {
      const tails = token.type === 'group' ? [...variantsOf(token.tokens), []] : [[token]];
      return heads.flatMap((head) => tails.map((tail) => [...head, ...tail]));
    },
    [[]],
  );
}

function toExpansion(pieces: readonly PlainToken[]): Expansion {
  const segments = segmentsOf(pieces);
  const rootless = segments[0]!.length > 0;
  const names = new Set<string>();
  let exact = !rootless && pieces.length > 0;
  let complete = true;
  let endsInWildcard = false;

  const nameOf = ({ name }: { name: string }): string => {
    const usable = NAME.test(name) && !names.has(name);
    const ours = usable ? name : `$${names.size}`;
    complete &&= usable;
    names.add(ours);
    return ours;
  };
  const texts = segments.slice(rootless ? 0 : 1).map((segment, i, all) => {
    const wildcard = segment.find((piece) => piece.type === 'wildcard');
    if (wildcard) {
      complete = false;
      endsInWildcard = !rootless && segment.length === 1 && i === all.length - 1;
      exact &&= endsInWildcard;
      return endsInWildcard ? `{*${nameOf(wildcard)}}` : '**';
    }
    // Express keeps the separator out of all but the first variable of a segment.
    exact &&= segment.filter(({ type }) => type === 'param').length < 2;
    return segment
      .map((piece) =>
        piece.type === 'text'
          ? escapeLiteral(decode(piece.value) ?? piece.value)
          : `{${nameOf(piece)}}`,
      )
      .join('');
  });
  const text = texts.map((segment) => `/${segment}`).join('');
  return { text, exact, complete: complete && exact, endsInWildcard };
}

/** Splits tokens at the slashes. The first list holds what comes before the first slash. */
function segmentsOf(pieces: readonly PlainToken[]): PlainToken[][] {
  const segments: PlainToken[][] = [[]];
  for (const piece of pieces) {
    if (piece.type !== 'text') segments.at(-1)!.push(piece);
    else {
      piece.value.split('/').forEach((value, i) => {
        if (i > 0) segments.push([]);
        if (value !== '') segments.at(-1)!.push({ type: 'text', value });
      });
    }
  }
  return segments;
}
