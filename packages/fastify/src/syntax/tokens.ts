/** `:name`, perhaps with a regex, and the text up to the next parameter or slash. */
export interface ParamToken {
  readonly name: string;
  readonly hasRegex: boolean;
  readonly after: string;
}

/** A step of Fastify's tree. Parameters that share a segment are one step, and end that segment. */
export type Token =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'regex'; readonly parameters: readonly ParamToken[] }
  | { readonly kind: 'wildcard' };

const TEXT = /(?:[^:*]|::)*/y;
const NAME = /[^(\-./]*/y;
const AFTER_PARAMETER = /(?:[^:/]|::)*/y;

/** Splits a path in Fastify's syntax, with no optional parameter, where Fastify would. */
export function tokenize(path: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const take = (run: RegExp): string => {
    run.lastIndex = at;
    const [text = ''] = run.exec(path) ?? [];
    at += text.length;
    return text;
  };
  const takeText = (run: RegExp): string => take(run).replaceAll('::', ':');

  while (at < path.length) {
    const text = takeText(TEXT);
    if (text !== '') tokens.push({ kind: 'text', text });
    if (path[at] === '*') {
      tokens.push({ kind: 'wildcard' });
      at++;
      continue;
    }
    const parameters: ParamToken[] = [];
    while (path[at] === ':') {
      at++;
      const name = take(NAME);
      const hasRegex = path[at] === '(';
      if (hasRegex) at = afterRegex(path, at);
      parameters.push({ name, hasRegex, after: takeText(AFTER_PARAMETER) });
    }
    const [first] = parameters;
    if (!first) continue;
    const isPlain = !first.hasRegex && first.after === '';
    tokens.push(isPlain ? { kind: 'variable', name: first.name } : { kind: 'regex', parameters });
  }
  return tokens;
}

function afterRegex(path: string, open: number): number {
  let depth = 0;
  for (let at = open; at < path.length; at++) {
    if (path[at] === '\\') at++;
    else if (path[at] === '(') depth++;
    else if (path[at] === ')' && --depth === 0) return at + 1;
  }
  return path.length;
}

/** Whether every parameter and wildcard is a whole segment, with no regex. */
export function keepsToSegments(tokens: readonly Token[]): boolean {
  return tokens.every((token, i) => {
    const before = tokens[i - 1];
    if (token.kind === 'text' || token.kind === 'regex') return token.kind === 'text';
    return before?.kind === 'text' && before.text.endsWith('/');
  });
}
