/**
 * Inspection answers questions about a table, and serves no request. Each folder answers one:
 * `explain` why a request went where it did, `url` how to reach a route, and `openapi` what one
 * version serves. This file puts a route into words for them and for `analysis/`.
 *
 * Invariant: nothing here changes the table or decides who wins. It asks `select`, as `match` does.
 */

import { RULES, textsOf } from '../conditions/rules';
import { printable, quote } from '../errors/text';
import type { Constraint } from '../pattern/constraint';
import type { FullMapping } from '../types/mapping';
import type { Route } from '../types/result';

/** A route on one line, with what tells it from others on its path: `GET '/users' (version '2+')`. */
export function describeRoute({ mapping }: Route, patterns = mapping.path): string {
  const head = `${mapping.method.join(',')} ${patterns.map(quote).join(', ')}`.trim();
  const details = describeConditions(mapping);
  return details === '' ? head : `${head} (${details})`;
}

/** A route on one line, with the file and line that added it if those are known. */
export function describeWithLocation(route: Route): string {
  const { location } = route;
  const where = location ? ` at ${printable(location.file)}:${location.line}` : '';
  return describeRoute(route) + where;
}

/** All that a mapping asks for besides its path and method, and its order. */
export function describeConditions(mapping: FullMapping): string {
  const details = RULES.flatMap(({ field }) => {
    if (field === 'method') return [];
    const items = textsOf(mapping, field);
    return items.length > 0 ? `${field} ${items.map(quote).join(', ')}` : [];
  });
  if (mapping.order !== 0) details.push(`order ${mapping.order}`);
  return details.join('; ');
}

/** A constraint as words that follow "must match", such as `\d+`, or a type's name and regex. */
export function describeConstraint({ name, source }: Constraint): string {
  return printable(name === undefined ? source : `the type ${name} (${source})`);
}
