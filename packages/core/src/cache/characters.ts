/** What a character of a URL means to the automaton. Any higher code is the character itself. */
const UNUSUAL = 0;
export const ESCAPE = 1;
export const SEPARATOR = 2;
export const END_OF_PATH = 3;

export const ASCII = 128;

/**
 * These need no escape and mean nothing special. A star is left out, since a path that holds one
 * can equal a pattern and so change the ranking.
 */
const ORDINARY = /^[\w\-.~!$&'()+,=:@]+$/;

const MEANINGS: Record<string, number> = { '%': ESCAPE, '/': SEPARATOR, '?': END_OF_PATH };

export function isOrdinary(segment: string): boolean {
  return ORDINARY.test(segment);
}

/** The code of each ASCII character, folded if case is ignored. */
export function characterCodes(caseSensitive: boolean): Uint8Array {
  return new Uint8Array(ASCII).map((_, code) => {
    const char = String.fromCharCode(code);
    if (!isOrdinary(char)) return MEANINGS[char] ?? UNUSUAL;
    return (caseSensitive ? char : char.toLowerCase()).charCodeAt(0);
  });
}
