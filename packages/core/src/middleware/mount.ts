/** How many segments a path has that hold more than matrix content. */
export function depthOf(path: string): number {
  let depth = 0;
  for (let at = path.indexOf('/'); at >= 0; at = path.indexOf('/', at + 1)) {
    if (at + 1 < path.length && path[at + 1] !== '/' && path[at + 1] !== ';') depth++;
  }
  return depth;
}

/** What is left of a path below a mount of the given depth, however either is spelt. */
export function pathBelow(path: string, depth: number): string {
  if (depth === 0) return path;
  const segment = /\/[^/;][^/]*/g;
  for (let i = 0; i < depth; i++) if (!segment.test(path)) return '';
  return path.slice(segment.lastIndex);
}

/** A RegExp may fit in the middle of a path or of a segment. Nothing is mounted there. */
export function isMountOf(taken: string, path: string): boolean {
  if (taken === '') return true;
  return path.startsWith(taken) && (path.length === taken.length || path[taken.length] === '/');
}
