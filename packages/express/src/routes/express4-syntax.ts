import { BestmatchError, quote, type Syntax } from '#core/adapter';

/** Tells what to write in place of a spelling that only Express 4 knows, if the path has one. */
type Advice = (path: string, syntax: Syntax) => string | undefined;

const finalStar: Advice = (path, syntax) => {
  const [, head] = /^((?:[^\\]|\\.)*?)\*$/.exec(path) ?? [];
  if (head === undefined || /:\w+$/.test(head)) return undefined;
  const isSegment = head === '' || head.endsWith('/');
  if (syntax === 'host') return `Write ${quote(`${head || '/'}{*rest}`)}.`;
  const below = isSegment ? `${head || '/'}**` : `${head}*/**`;
  return `Write ${quote(below)} for all that is below, or set syntax: 'ant' for one segment.`;
};

const optional: Advice = (path) => {
  const rewritten = path.replace(/([/.]?:\w+)\?/g, '{$1}');
  return rewritten === path ? undefined : `Write ${quote(rewritten)}, or a list of two paths.`;
};

const constrained: Advice = (path, syntax) => {
  if (!/:\w+\(/.test(path)) return undefined;
  const rewritten = path.replace(/:(\w+)\(((?:[^()\\]|\\.|\([^()]*\))*)\)/g, '{$1:$2}');
  return `Write ${quote(rewritten)}${syntax === 'host' ? ", with syntax: 'ant'" : ''}.`;
};

const regexGroup: Advice = (path) =>
  /\)[?*+]|\([^()]*[|*+][^()]*\)/.test(path) ? 'Write a RegExp, or a list of paths.' : undefined;

/** Our grammar would read some of these as less than they meant, and shrink a guard in silence. */
export function refuseExpress4(path: string, syntax: Syntax): void {
  for (const adviceOn of [constrained, optional, regexGroup, finalStar]) {
    const advice = adviceOn(path, syntax);
    if (advice === undefined) continue;
    const message = `The path ${quote(path)} is in the syntax of Express 4. ${advice}`;
    throw new BestmatchError('BESTMATCH_INVALID_PATTERN', message);
  }
}
