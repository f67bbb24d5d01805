/*
 * Express 4's own spellings: `*`, `:id?`, `:id(\d+)` and regular expressions in a string. Our grammar
 * would read some of them as less than they meant, and so shrink a guard in silence. They are
 * refused. The message proposes a path only if that takes the same URLs, with the same values.
 */
import { BestmatchError, quote, type Syntax } from '#core/adapter';

/** A variable, with the slash or dot before it, its constraint and its question mark. */
const VARIABLE = /([/.]?):(\w+)(?:\(((?:[^()\\]|\\.|\([^()]*\))*)\))?(\?)?/g;
const REGEX_GROUP = /\)[?*+]|\([^()]*[|*+][^()]*\)/;
const STAR = /(?<!\\)\*(?![\p{L}_$"])/u;
/** What Express 4 reads as a regex outside a variable, and what neither syntax takes as text. */
const SPECIAL = /[()?+[\]{}|^$!\\:]/;
/** The constraints that make a variable a wildcard. Express 4 reads `(.*)` as it does `(.+)`. */
const WILDCARDS = ['*', '.*', '.+'];
const WRITE_A_REGEXP = 'Write a RegExp, or a list of paths.';

interface Express4Variable {
  readonly lead: string;
  readonly name: string;
  readonly constraint: string | undefined;
  readonly isOptional: boolean;
  /** The parts of the path on either side of it and its lead. */
  readonly before: string;
  readonly after: string;
}

export function refuseExpress4(path: string, syntax: Syntax): void {
  const text = path.replace(VARIABLE, '$1_');
  const variables = variablesIn(path);
  // A star inside a path is valid in our grammar too, so there only a final star is taken for
  // Express 4's.
  const hasWildcard = syntax === 'host' ? STAR.test(text) : /(?<!\\)\*$/.test(text);
  const hasMarks = variables.some((one) => one.isOptional || one.constraint !== undefined);
  if (!hasWildcard && !hasMarks && !REGEX_GROUP.test(text)) return;

  // Express 5 takes no name that starts with a digit, and Express 4 reads `/.:name` as `./:name`.
  const isReadable = !SPECIAL.test(text) && !/:\d|\/\.:/.test(path);
  const advice = (isReadable && adviceOn(path, text, variables, syntax)) || WRITE_A_REGEXP;
  const hint = advice.includes('\\') ? ' In a JavaScript string, write each backslash twice.' : '';
  const message = `The path ${quote(path)} is in the syntax of Express 4. ${advice}${hint}`;
  throw new BestmatchError('BESTMATCH_INVALID_PATTERN', message);
}

function variablesIn(path: string): Express4Variable[] {
  return [...path.matchAll(VARIABLE)].map(({ 0: all, index, ...groups }) => ({
    lead: groups[1]!,
    name: groups[2]!,
    constraint: groups[3],
    isOptional: groups[4] !== undefined,
    before: path.slice(0, index),
    after: path.slice(index + all.length),
  }));
}

/** `text` is the path with a plain character for each variable. */
function adviceOn(
  path: string,
  text: string,
  variables: readonly Express4Variable[],
  syntax: Syntax,
): string | undefined {
  const stars = text.split('*').length - 1;
  const wildcards = stars + variables.filter(isWildcard).length;
  if (wildcards > 1) return undefined;
  if (wildcards === 1) {
    // Beside a part that may vary, Express 5's wildcard could take another share of a URL than
    // Express 4's.
    const isPlain = (one: Express4Variable): boolean =>
      !one.isOptional && isAlone(one) && (one.constraint === undefined || isWildcard(one));
    return variables.every(isPlain) ? withWildcard(path, variables.length > 0, syntax) : undefined;
  }
  if (!variables.every((one) => !one.isOptional || endsSegment(one))) return undefined;
  if (!variables.every(isReadAlikeInExpress5)) return inOurGrammar(path, variables);
  const inExpress5 = path.replace(VARIABLE, (all, lead, name, _constraint, mark) =>
    mark ? `{${lead}:${name}}` : all,
  );
  return `Write ${quote(inExpress5)}.`;
}

function isWildcard({ constraint }: Express4Variable): boolean {
  return constraint !== undefined && WILDCARDS.includes(constraint);
}

function endsSegment({ lead, before, after }: Express4Variable): boolean {
  return (lead === '/' || /[^/?]$/.test(before)) && /^(?:\/|$)/.test(after);
}

function isAlone(variable: Express4Variable): boolean {
  return variable.lead === '/' && endsSegment(variable);
}

/** Express 4 keeps a dot out of a variable that follows one. Express 5 does so only in a second. */
function isReadAlikeInExpress5({ lead, constraint, before }: Express4Variable): boolean {
  return constraint === undefined && (lead !== '.' || /:\w+$/.test(before));
}

function withWildcard(path: string, hasVariables: boolean, syntax: Syntax): string {
  if (syntax !== 'host' && !hasVariables) {
    const head = path.slice(0, -1).replace(/^\/?/, '/');
    if (!head.endsWith('/')) return `Write ${quote(`${head}*/**`)}.`;
    const more = head === '/' ? '' : `, which also takes ${quote(head.slice(0, -1))}`;
    return `Write ${quote(`${head}**`)}${more}. For one segment, set syntax: 'ant'.`;
  }
  const inExpress5 = path.replace(/:(\w+)\((.*?)\)|\*/, (_all, name, rule, at) => {
    if (name) return rule === '*' ? `{*${name}}` : `*${name}`;
    if (at > 0) return '{*rest}';
    return path[1] === '/' ? '{/*rest}' : '/{*rest}';
  });
  const needsSyntax = syntax !== 'host' && inExpress5.includes('{*');
  return `Write ${quote(inExpress5)}${needsSyntax ? ", with syntax: 'host'" : ''}.`;
}

/** Our grammar has constraints and no optional parts, so a path with one becomes two. */
function inOurGrammar(path: string, variables: readonly Express4Variable[]): string | undefined {
  const [absent, another] = variables.filter(({ isOptional }) => isOptional);
  const separators = absent?.lead === '.' ? ['/', '.'] : ['/'];
  const fits = (one: Express4Variable): boolean =>
    one.constraint === undefined
      ? isAlone(one) || (one.lead === '.' && endsSegment(one))
      : keepsOut(one.constraint, separators);
  if (another || path.endsWith('/') || !variables.every(fits)) return undefined;

  const rewrite = (text: string): string =>
    text.replace(VARIABLE, (_all, lead, name, constraint?: string) => {
      // In `{lang:en}`, Express 5 would read `:en` as a variable, and we as a type. A group
      // prevents both.
      const regex = constraint?.replace(/^[\p{L}_$"].*/u, '(?:$&)') ?? (lead === '.' && '[^.]+');
      // Both syntaxes read `:name` as a variable. Express would take `{name}` for an optional word.
      return regex ? `${lead}{${name}:${regex}}` : `${lead}:${name}`;
    });
  if (!absent) return `Write ${quote(rewrite(path))}.`;
  // The longer is first, since a mount takes the first that fits.
  const both = [path, absent.before + absent.after || '/'];
  return `Write the list [${both.map(rewrite).map(quote).join(', ')}].`;
}

/** Whether a constraint is a simple regex that takes no separator, and not the empty text. */
function keepsOut(constraint: string, separators: readonly string[]): boolean {
  const atoms = constraint.match(/\[(?:\\.|[^\]])*\]|\\?./g) ?? [];
  if (/\\[^dw\W]|\*/.test(constraint) || atoms.some((atom) => '()^$./'.includes(atom)))
    return false;
  try {
    const classes = atoms.filter((atom) => atom.length > 1).map((atom) => new RegExp(atom));
    const takesOne = classes.some((atom) => separators.some((one) => atom.test(one)));
    return !takesOne && !new RegExp(`^(?:${constraint})$`).test('');
  } catch {
    return false;
  }
}
