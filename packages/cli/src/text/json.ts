import { printable } from '#core/tooling';

/**
 * Indented JSON. `JSON.stringify` leaves in some characters that can steer a terminal, so those are
 * escaped.
 */
export function toJson(data: unknown): string {
  return JSON.stringify(data, undefined, 2).split('\n').map(printable).join('\n');
}
