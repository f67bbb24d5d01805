/*
 * An *input* is a part of a request that a rule reads. Each rule declares its inputs, and the cache
 * knows nothing else of the rules.
 *
 * So a rule must give two requests the same answer if they agree in all of these: the inputs, the
 * method, the method that a preflight asks about, and the patterns that the path fits.
 *
 * A user's function may read anything, so it is no input. A rule calls it through
 * `RouteOnPath.ask`.
 */
import type { Pattern } from '../pattern/pattern';
import type { ParsedRequest } from '../request/parsed-request';

/** A header, or the first value of a query key, that a rule only compares with one value. */
export interface ComparedInput {
  readonly kind: 'compared-header' | 'compared-query';
  readonly name: string;
  /** The value to compare with. Without one, the rule asks only whether anything was sent. */
  readonly value: string | undefined;
  /** The route fails for every request that does not send this value. */
  readonly isRequired: boolean;
}

export type Input =
  | ComparedInput
  /** Which of these patterns the host name fits. */
  | { readonly kind: 'host'; readonly patterns: readonly Pattern[] }
  /** The whole text of a header, all the values of a query key, or a variable of the route. */
  | { readonly kind: 'header' | 'query' | 'variable'; readonly name: string }
  /** The text of one segment of the path. */
  | { readonly kind: 'segment'; readonly index: number }
  /** Whether there is a body, the essence of its type, and these parameters of that type. */
  | { readonly kind: 'content'; readonly parameters: readonly string[] }
  /** The extension that suffix matching cut off the path. */
  | { readonly kind: 'extension' };

/** A key that inputs share if they read the same part of a request, whatever their values. */
export function keyOfInput(input: Input): string {
  if ('name' in input) return `${input.kind} ${input.name}`;
  if ('index' in input) return `${input.kind} ${input.index}`;
  return 'parameters' in input ? `${input.kind} ${input.parameters.join()}` : input.kind;
}

export function sentValue(
  { kind, name }: Pick<ComparedInput, 'kind' | 'name'>,
  request: ParsedRequest,
): string | undefined {
  return kind === 'compared-header' ? request.header(name) : request.queryValue(name);
}
