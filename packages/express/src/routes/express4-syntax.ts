/*
 * Express 4's own spellings: `*`, `:id?`, `:id(\d+)` and regular expressions in a string. Our grammar
 * would read some of them as less than they meant, and so shrink a guard in silence. They are
 * refused, with a path that takes the same URLs.
 */
import { BestmatchError, quote, type Syntax } from '#core/adapter';

/** A variable, with the slash or dot before it, its constraint and its question mark. */
const VARIABLE = /([/.]?):(\w+)(?:\(((?:[^()\\]|\\.|\([^()]*\))*)\))?(\?)?/g;
const REGEX_GROUP = /\)[?*+]|\([^()]*[|*+][^()]*\)/;
const STAR = /(?<!\\)\*(?![\p{L}_$"])/gu;
/** What a constraint may take a slash with. Ours never reach past their segment. */
const MAY_TAKE_SLASH = /(?<!\\)\.|\[\^|\\[SWD]|[/*]/;
const WRITE_A_REGEXP = 'Write a RegExp, or a list of paths.';

export function refuseExpress4(path: string, syntax: Syntax): void {
  const advice = adviceOn(path, syntax);
  if (advice === undefined) return;
  const message = `The path ${quote(path)} is in the syntax of Express 4. ${advice}`;
  throw new BestmatchError('BESTMATCH_INVALID_PATTERN', message);
}

function adviceOn(written: string, syntax: Syntax): string | undefined {
  const path = written
    .replace(/:(\w+)\(\.?\*\)(?!\?)/g, '{*$1}')
    .replace(/:(\w+)\(\.\+\)(?!\?)/g, '*$1');
  const variables = [...path.matchAll(VARIABLE)];
  const text = path.replace(VARIABLE, '$1');
  const stars = text.match(STAR)?.length ?? 0;
  const isConstrained = variables.some(([, , , constraint]) => constraint !== undefined);
  const isOptional = variables.some(([, , , , mark]) => mark !== undefined);
  // In our grammar a star inside a path is as much at home as in Express 4's.
  const hasWildcard = syntax === 'host' ? stars > 0 : /(?<!\\)\*$/.test(text);

  if (REGEX_GROUP.test(text)) return WRITE_A_REGEXP;
  if (!isConstrained && !isOptional && !hasWildcard && path === written) return undefined;
  if (/[()?+[\]]/.test(text) || /:\w+\*/.test(path)) return WRITE_A_REGEXP;
  if (isConstrained) return text.includes('*') ? WRITE_A_REGEXP : inOurGrammar(path);

  let count = 0;
  const inExpress5 = path
    .replace(VARIABLE, (all, lead, name, _constraint, mark) => (mark ? `{${lead}:${name}}` : all))
    .replace(/^\*/, '/*')
    .replace(STAR, () => `{*rest${++count > 1 ? count : ''}}`);
  if (syntax === 'host' || !inExpress5.includes('{*')) return `Write ${quote(inExpress5)}.`;
  if (stars > 1 || variables.length > 0 || path !== written) {
    return `Write ${quote(inExpress5)}, with syntax: 'host'.`;
  }
  const head = path.slice(0, -1) || '/';
  if (!head.endsWith('/')) return `Write ${quote(`${head}*/**`)}.`;
  const more = head === '/' ? '' : `, which also takes ${quote(head.slice(0, -1))}`;
  return `Write ${quote(`${head}**`)}${more}. For one segment, set syntax: 'ant'.`;
}

/** Our grammar has constraints and no optional parts, so each of those doubles the paths. */
function inOurGrammar(path: string): string {
  let paths = [''];
  let at = 0;
  for (const { 0: all, 1: lead, 2: name, 3: constraint, 4: mark, index } of path.matchAll(
    VARIABLE,
  )) {
    // Express 4 keeps a dot out of a variable that follows one, and separators out of a second one.
    const isAlone = lead === '/' && /^(?:\/|$)/.test(path.slice(index + all.length));
    if (constraint === undefined ? !isAlone : MAY_TAKE_SLASH.test(constraint))
      return WRITE_A_REGEXP;
    // After a colon, Express 5 would read a word as a variable's name, and we as a type's.
    const regex = constraint?.replace(/^[\p{L}_$"].*/u, '(?:$&)');
    const variable = `${lead}{${name}${regex === undefined ? '' : `:${regex}`}}`;
    const before = path.slice(at, index);
    paths = paths.flatMap((head) => [...(mark ? [head + before] : []), head + before + variable]);
    at = index + all.length;
  }
  const quoted = paths.map((head) => quote(head + path.slice(at) || '/'));
  return quoted.length > 1 ? `Write the list [${quoted.join(', ')}].` : `Write ${quoted[0]}.`;
}
