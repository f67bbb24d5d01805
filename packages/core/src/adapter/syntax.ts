/** Whether a path holds `**`, `{name}`, `{name:…}` or `{*name}`, outside a host regex's brackets. */
export function usesOurGrammar(path: string): boolean {
  const ours = /\*\*|\{\*?[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$-]*[:}]/uy;
  let brackets = 0;
  for (let at = 0; at < path.length; at++) {
    ours.lastIndex = at;
    if (path[at] === '\\') at++;
    else if (path[at] === '(') brackets++;
    else if (path[at] === ')') brackets = Math.max(0, brackets - 1);
    else if (brackets === 0 && ours.test(path)) return true;
  }
  return false;
}
