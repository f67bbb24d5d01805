import { BestmatchError, type ErrorCode } from './error';
import { listOf, nearest, quote } from './text';

/** Checks values that a user wrote. Each failure names the key and says what to write. */
export class Checker {
  constructor(
    private readonly code: ErrorCode,
    private readonly noun: string,
  ) {}

  fail(key: string, value: unknown, advice: string): never {
    const subject = key === '' ? `The ${this.noun}s` : `The ${this.noun} ${quote(key)}`;
    throw new BestmatchError(this.code, `${subject} cannot be ${quote(value)}. ${advice}`, { key });
  }

  /**
   * Checks for an object. If `known` is given, the object may have only those keys. `adviceFor` may
   * say where an unknown key belongs.
   */
  object(
    key: string,
    value: unknown,
    known?: readonly string[],
    adviceFor?: (stray: string) => string | undefined,
  ): Record<string, unknown> {
    if (!isRecord(value)) {
      this.fail(key, value, `Write an object${known ? ` with ${listOf(known)}` : ''}.`);
    }
    const stray = known && Object.keys(value).find((name) => !known.includes(name));
    if (known && stray !== undefined) {
      const fullKey = key === '' ? stray : `${key}.${stray}`;
      const meant = nearest(stray, known);
      const advice = meant
        ? `Did you mean ${quote(meant)}?`
        : (adviceFor?.(stray) ?? `Write ${listOf(known)}.`);
      const message = `There is no ${this.noun} ${quote(fullKey)}. ${advice}`;
      throw new BestmatchError(this.code, message, { key: fullKey });
    }
    return value;
  }

  /** Checks for one of the `choices`. The first is the default. */
  choice<const Choice>(key: string, value: unknown, choices: readonly Choice[]): Choice {
    if (value === undefined) return choices[0]!;
    if (choices.includes(value as Choice)) return value as Choice;
    this.fail(key, value, `Write ${listOf(choices.map(quote))}.`);
  }

  text(key: string, value: unknown, example: string): string {
    if (typeof value === 'string' && value.trim() !== '') return value;
    this.fail(key, value, `Write a string such as ${quote(example)}.`);
  }

  /** Checks for a string or a list of strings, and always gives a list. */
  texts(key: string, value: unknown, example: string): string[] {
    return asList(value).map((item) => this.text(key, item, example));
  }
}

export const checkOption: Checker = new Checker('BESTMATCH_INVALID_OPTION', 'option');
export const checkField: Checker = new Checker('BESTMATCH_INVALID_MAPPING', 'mapping field');

export function isRecord(value: unknown): value is Record<string, unknown> {
  return /^\[object (Object|Module)]$/.test(Object.prototype.toString.call(value));
}

/** A list as it is, a single value as a list of one, and `undefined` as an empty list. */
export function asList<Item>(value: Item | readonly Item[] | undefined): readonly Item[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value as Item];
}
