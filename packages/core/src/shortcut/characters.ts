/** What a character of a URL means to the automaton. Any higher code is the character itself. */
export const UNUSUAL = 0;
export const SEPARATOR = 1;
export const END_OF_PATH = 2;

export const ASCII = 128;

/**
 * These need no escape and mean nothing special. A star is left out, since a path that holds one
 * can equal a pattern and so change the ranking.
 */
const ORDINARY = /^[\w\-.~!$&'()+,=:@]+$/;

export function isOrdinary(segment: string): boolean {
  return ORDINARY.test(segment);
}

/** The code of each ASCII character, folded if case is ignored. */
export function characterCodes(caseSensitive: boolean): Uint8Array {
  return new Uint8Array(ASCII).map((_, code) => {
    const char = String.fromCharCode(code);
    if (char === '/') return SEPARATOR;
    if (char === '?') return END_OF_PATH;
    return isOrdinary(char) ? (caseSensitive ? char : char.toLowerCase()).charCodeAt(0) : UNUSUAL;
  });
}

export function mix(hash: number, code: number): number {
  return ((hash << 5) - hash + code) | 0;
}
