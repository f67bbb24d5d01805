import { printable } from '#core/tooling';

/** JSON itself leaves some characters that can steer a terminal. Escaped, they mean the same. */
export function toJson(data: unknown): string {
  return JSON.stringify(data, undefined, 2).split('\n').map(printable).join('\n');
}
