import type { Route } from 'bestmatch';
import { describeConditions } from '#core/tooling';
import { shortPath } from './short-path';
import type { Span } from './style';

/** A route as JSON data. Its handler is left out, and a custom condition is there by its kind. */
export function routeData({ mapping, location }: Route): object {
  const conditions = mapping.conditions.map(({ kind }) => kind);
  return { mapping: { ...mapping, conditions }, location };
}

export function methodCell({ mapping }: Route): Span {
  return mapping.method.length > 0 ? mapping.method.join(',') : ['any', 'dim'];
}

export function conditionsCell({ mapping }: Route): Span {
  return describeConditions(mapping);
}

export function locationCell({ location }: Route): Span {
  return [location ? `${shortPath(location.file)}:${location.line}` : '', 'dim'];
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
