/** Tried in this order for a character class, before the characters that the class itself names. */
const ALPHABET = [...'1axAX0-_.~ é'];
const VARIANTS = 6;
const LONGEST_REPEAT = 256;

const CHARACTER =
  /\[(?:\\.|[^\\\]])*\]|\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)|[^]/suy;
const GROUP_START = /\((?:\?(?:<?[=!]|<[^>]*>|[a-z-]*:))?/y;
const REPEAT = /(?:([*+?])|\{(\d+)(?:,(\d*))?\})\??/y;

/**
 * A few texts that a regex is likely to match. It skips lookaround and does not know
 * backreferences, so the caller must test them.
 */
export function regexSamples(source: string): string[] {
  return [...new Set(Array.from({ length: VARIANTS }, (_, variant) => spell(source, variant)))];
}

/** Each variant makes other choices among alternatives, characters and numbers of repeats. */
function spell(source: string, variant: number): string {
  let at = 0;
  const pick = (choices: readonly string[]): string => choices[variant % choices.length] ?? '';

  function read(token: RegExp): RegExpExecArray | null {
    token.lastIndex = at;
    const found = token.exec(source);
    if (found) at = token.lastIndex;
    return found;
  }

  function alternatives(): string {
    const choices = [''];
    while (at < source.length && source[at] !== ')') {
      if (source[at] === '|') {
        at++;
        choices.push('');
      } else choices.push(choices.pop() + repeated(atom()));
    }
    return pick(choices);
  }

  function atom(): string {
    const group = read(GROUP_START)?.[0];
    if (group === undefined) return pick(charactersFor(read(CHARACTER)![0]));
    const text = alternatives();
    at++;
    return /[=!]$/.test(group) ? '' : text;
  }

  function repeated(text: string): string {
    const found = read(REPEAT);
    if (!found) return text;
    const [, sign, least, most = least] = found;
    const fewest = sign ? Number(sign === '+') : Number(least);
    const limit = sign === '?' ? 1 : most ? Number(most) : Infinity;
    const wanted = variant === VARIANTS - 1 ? 0 : variant < VARIANTS / 2 ? 1 : 2;
    const times = Math.max(fewest, Math.min(wanted, limit));
    return text.length * times > LONGEST_REPEAT ? '' : text.repeat(times);
  }

  return alternatives();
}

function charactersFor(atom: string): string[] {
  const code = /\\(?:u\{?([\da-f]{4,5})|x([\da-f]{2}))/i.exec(atom);
  const escaped = code ? String.fromCodePoint(parseInt(code[1] ?? code[2]!, 16)) : '';
  for (const flags of ['su', 's']) {
    try {
      const regex = new RegExp(`^(?:${atom})$`, flags);
      return [...new Set([...ALPHABET, ...escaped, ...atom])].filter((char) => regex.test(char));
    } catch {
      // Unicode mode refuses harmless escapes such as `\-`.
    }
  }
  return [];
}
