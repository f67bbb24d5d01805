import { checkField } from '../errors/check';
import { listOf, quote } from '../errors/text';
import { TOKEN } from '../http/media-type';
import type { MissCode } from '../types/result';
import { sentValue } from './input';
import { addUp, MAX_LISTED, Refusal, type Rule } from './rule';

/** `name`, `!name`, `name=value` or `name!=value`. */
export interface Expression {
  readonly name: string;
  readonly value: string | undefined;
  readonly negated: boolean;
}

/** All that differs between the rule for query keys and the rule for headers. */
interface Dimension {
  readonly field: 'query' | 'headers';
  readonly noun: string;
  readonly status: number;
  readonly code: MissCode;
  readonly example: string;
  /** The usual spelling of a name, or `undefined` if no request could have it. */
  spell(name: string): string | undefined;
}

export const queryRule = expressionRule({
  field: 'query',
  noun: 'a query',
  status: 400,
  code: 'QUERY_MISMATCH',
  example: 'mode',
  spell: (name) => (/^[^!&][^&]*$/.test(name) ? name : undefined),
});

export const headersRule = expressionRule({
  field: 'headers',
  noun: 'headers',
  status: 404,
  code: 'NOT_FOUND',
  example: 'X-Mode',
  spell: (name) => (TOKEN.test(name) && !name.startsWith('!') ? name.toLowerCase() : undefined),
});

function expressionRule(dimension: Dimension): Rule<readonly Expression[], string> {
  const { field, noun, status, code, example, spell } = dimension;
  const isHeader = field === 'headers';
  const kind = isHeader ? 'compared-header' : 'compared-query';
  const countValues = (all: readonly Expression[]): number =>
    all.filter(({ value, negated }) => value !== undefined && !negated).length;
  return {
    field,
    waivedForPreflight: isHeader,
    check(item) {
      const expression = typeof item === 'string' ? parseExpression(item) : undefined;
      const name = expression && spell(expression.name);
      if (expression && name) return textOf({ ...expression, name });
      const forms = [example, `!${example}`, `${example}=fast`, `${example}!=fast`].map(quote);
      return checkField.fail(field, item, `Write ${listOf(forms)}, or a list of these.`);
    },
    combine: addUp,
    compile: (items) => items.map(parseExpression),
    match: (all, request) =>
      all.every(({ name, value, negated }) => {
        const sent = sentValue({ kind, name }, request);
        return (value === undefined ? sent !== undefined : sent === value) !== negated;
      }),
    compare: (a = [], b = []) => b.length - a.length || countValues(b) - countValues(a),
    refuse(values) {
      // A route may hide behind a header whose value is a secret, so a 404 gives only names.
      const shown = (expression: Expression): string =>
        quote(isHeader && expression.value !== undefined ? expression.name : textOf(expression));
      const choices = values.map((all) => listOf(all.map(shown), 'and')).sort();
      const verb = isHeader ? 'that have the right' : 'with';
      return new Refusal(
        status,
        code,
        `Send ${noun} ${verb} ${[...new Set(choices)].slice(0, MAX_LISTED).join(', or ')}.`,
      );
    },
    inputs: (all) =>
      all.map(({ name, value, negated }) => ({
        kind,
        name,
        value,
        isRequired: value !== undefined && !negated,
      })),
    vary: (all) => (isHeader ? all.map(({ name }) => name) : []),
  };
}

export function parseExpression(text: string): Expression {
  const equals = text.indexOf('=');
  if (equals < 0) {
    const name = text.trim();
    return { name: name.replace(/^!/, ''), value: undefined, negated: name.startsWith('!') };
  }
  const negated = text[equals - 1] === '!';
  const name = text.slice(0, negated ? equals - 1 : equals).trim();
  return { name, value: text.slice(equals + 1).trim(), negated };
}

function textOf({ name, value, negated }: Expression): string {
  const not = negated ? '!' : '';
  return value === undefined ? not + name : `${name}${not}=${value}`;
}
