const OURS = /\*\*|\{\*?[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$-]*[:}]/uy;
/** Our variables, for use inside round brackets. There `{2}` and `\p{L}` may be part of a regex. */
const OURS_IN_BRACKETS = /(?<!\\[pPu])\{\*?[\p{L}_$][\p{L}\p{M}\p{N}_$-]*[:}]/uy;
const ENDS_IN_PARAMETER = /(?<!:):[^/:(){}.-]+$/;

/**
 * Whether a path holds `**`, `{name}`, `{name:…}` or `{*name}`. Nothing counts in the regex of a
 * parameter, as in `/:id(\d{2})`. In other round brackets a variable does, as in `/Boats('{id}')`.
 */
export function usesOurGrammar(path: string): boolean {
  if (!path.includes('{') && !path.includes('**')) return false;
  let brackets = 0;
  let isRegex = false;
  for (let at = 0; at < path.length; at++) {
    const ours = brackets === 0 ? OURS : OURS_IN_BRACKETS;
    ours.lastIndex = at;
    if (path[at] === '\\') at++;
    else if (path[at] === '(') {
      if (brackets++ === 0) isRegex = ENDS_IN_PARAMETER.test(path.slice(0, at));
    } else if (path[at] === ')') brackets = Math.max(0, brackets - 1);
    else if (!(brackets > 0 && isRegex) && ours.test(path)) return true;
  }
  return false;
}
