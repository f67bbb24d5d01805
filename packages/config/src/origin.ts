import { types } from 'node:util';
import { BestmatchError, type ErrorCode } from 'bestmatch';
import { listOf, printable } from '#core/tooling';

/** Where a value was written. */
export interface Origin {
  /** The path of a file, the name of a variable, or `overrides`. */
  readonly name: string;
  /** The folder from which the names of modules in the value are resolved. */
  readonly folder: string;
}

/** An error whose message starts with the file or variable to look at. */
export function errorIn(
  places: string | readonly string[],
  message: string,
  { code = 'BESTMATCH_INVALID_CONFIG', ...details }: Details = {},
): BestmatchError {
  const where = printable(listOf([places].flat(), 'and'));
  return new BestmatchError(code, `In ${where}: ${message}`, details);
}

interface Details {
  readonly code?: ErrorCode;
  readonly key?: string | undefined;
  readonly cause?: unknown;
}

/** Runs one of the core's checks. If it throws, this adds where the faulty key was written. */
export function checkIn<Result>(
  placesOf: (key: string) => string | readonly string[],
  check: () => Result,
): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof BestmatchError)) throw error;
    throw errorIn(placesOf(error.key ?? ''), error.message, { code: error.code, key: error.key });
  }
}

/** The code of one of Node's errors, such as `ENOENT`. */
export function codeOf(error: unknown): string {
  return String(Object(error).code);
}

/** What was thrown, as one sentence. Node puts a list of requiring files on the later lines. */
export function reasonOf(error: unknown): string {
  const isError = error instanceof Error || types.isNativeError(error);
  const message = isError ? error.message || error.name : String(error);
  return printable(message.trim().split(/\r?\n/, 1)[0]!).replace(/[.:]?$/, '.');
}
