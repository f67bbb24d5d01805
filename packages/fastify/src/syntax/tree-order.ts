import type { Token } from './tokens';

const KINDS = ['end', 'text', 'regex', 'variable', 'wildcard'];

/**
 * Which of two paths Fastify's tree would try first, given that both fit a request. The tree
 * branches at characters and not at segments, so there `/v*` comes before `/:id`.
 */
export function treeOrder(first: readonly Token[], second: readonly Token[]): number {
  const [a, b] = [stepsOf(first), stepsOf(second)];
  for (let i = 0; i < a.length || i < b.length; i++) {
    const verdict = rankOf(a[i]) - rankOf(b[i]) || suffixLength(b[i]) - suffixLength(a[i]);
    if (verdict !== 0) return verdict;
    // The paths are under different prefixes, so their steps do not line up.
    if (textOf(a[i]) !== textOf(b[i])) return 0;
  }
  return 0;
}

function stepsOf(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token): Token[] =>
    token.kind === 'text' ? [...token.text].map((text) => ({ kind: 'text', text })) : [token],
  );
}

function rankOf(step: Token | undefined): number {
  return KINDS.indexOf(step?.kind ?? 'end');
}

function suffixLength(step: Token | undefined): number {
  return step?.kind === 'regex' ? step.parameters.at(-1)!.after.length : 0;
}

function textOf(step: Token | undefined): string {
  return step?.kind === 'text' ? step.text.toLowerCase() : '';
}
