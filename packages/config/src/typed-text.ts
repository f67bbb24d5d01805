// Readers for text as people type it. Text that a reader cannot read is passed on unchanged, so
// that the core refuses it in its own words.

const YES = /^(true|t|yes|y|on|enabled?|1)$/i;
const NO = /^(false|f|no|n|off|disabled?|0)$/i;

export function flagOr(otherwise: (text: string) => unknown): (text: string) => unknown {
  return (text) => YES.test(text) || (!NO.test(text) && otherwise(text));
}

/** One of a fixed set of words, such as `PATH_PATTERN` for `path-pattern`. */
export function word(text: string): string {
  return text.toLowerCase().replaceAll('_', '-');
}

/** `2.000` is two to some and two thousand to others, so it is not read. */
export function wholeNumber(text: string): number | string {
  return /^\d+(\.0|e\+?\d+)?$/i.test(text) ? Number(text) : text;
}

/** YAML allows a space for the `T`, and `date +%z` writes an offset with no colon. */
export function date(text: string): string {
  return text
    .replace(/^(\d{4}-\d\d-\d\d) (?=\d\d:)/, '$1T')
    .replace(/(T.*[+-]\d\d)(\d\d)$/, '$1:$2');
}

export function list(text: string): string[] {
  return itemsOf(text, /,/);
}

/** A list that semicolons may separate too, as is usual in variables on Windows. */
export function labels(text: string): string[] {
  return itemsOf(text, /[,;，]/);
}

/** A list that spaces and semicolons may separate too. */
export function names(text: string): string[] {
  return itemsOf(text, /[\s,;，]/);
}

function itemsOf(text: string, separator: RegExp): string[] {
  return text.split(separator).map(unquote).filter(Boolean);
}

/** Docker's `--env-file` and the `set` of Windows leave the quotes in the value. */
export function unquote(text: string): string {
  return text.trim().replace(/^(["'])((?:(?!\1).)*)\1$/s, '$2');
}

/** A shell allows no dot or dash in a name: `1_10` is 1.10, and `2024_06_01` a date. */
export function versionInName(part: string): string {
  return part.replaceAll('_', /^\d{4}_\d\d_\d\d$/.test(part) ? '-' : '.');
}

export function camelCase(part: string): string {
  return part.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}
