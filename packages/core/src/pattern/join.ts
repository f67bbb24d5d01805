/**
 * Joins two patterns with one separator. A final `/*` loses its star: `/a/*` and `b` give `/a/b`.
 */
export function join(outer: string, inner: string, separator = '/'): string {
  if (outer === '' || inner === '') return outer + inner;
  const head = outer.endsWith(`${separator}*`) ? outer.slice(0, -1) : outer;
  const tail = inner.startsWith(separator) ? inner.slice(1) : inner;
  return head.endsWith(separator) ? head + tail : head + separator + tail;
}
