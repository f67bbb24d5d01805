import { checkField } from '../errors/check';

/** Whether an expression such as `eu & (beta | staff)` holds. Throws if it cannot be read. */
export function profileHolds(expression: string, active: ReadonlySet<string>): boolean {
  const tokens = expression.match(/[!&|()]|[^\s!&|()]+/g) ?? [];
  let at = 0;
  const fail = (advice: string): never => checkField.fail('profile', expression, advice);

  function term(): boolean {
    const token = tokens[at++];
    if (token === '!') return !term();
    if (token === '(') {
      const value = chain();
      return tokens[at++] === ')' ? value : fail('Close each ( with a ).');
    }
    if (token === undefined || /[&|),]/.test(token)) {
      return fail("Write names with ! & | and brackets, such as 'eu & (beta | staff)'.");
    }
    return active.has(token);
  }

  function chain(): boolean {
    const values = [term()];
    const operator = tokens[at];
    while (tokens[at] === '&' || tokens[at] === '|') {
      if (tokens[at++] !== operator) fail("Use brackets to mix & and |, as in 'a & (b | c)'.");
      values.push(term());
    }
    return operator === '&' ? values.every(Boolean) : values.some(Boolean);
  }

  const value = chain();
  return at === tokens.length ? value : fail('Put & or | between names, and a ( before each ).');
}

/** Joins expressions with one operator: `a | b` and `c` with `&` give `(a | b) & c`. */
export function joinProfiles(
  expressions: readonly string[],
  operator: '&' | '|',
): string | undefined {
  if (expressions.length <= 1) return expressions[0];
  return expressions.map((text) => (/[&|]/.test(text) ? `(${text})` : text)).join(` ${operator} `);
}
