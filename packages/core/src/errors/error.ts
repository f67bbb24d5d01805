/**
 * Errors for the programmer: `BestmatchError`, the checks that throw it (check.ts), and the wording
 * of values in messages (text.ts). A request that no route takes is a *miss*, and no error.
 *
 * Invariant: a message says what to write instead, and text from a user or a request enters it only
 * through `quote` or `printable`, so it cannot steer a terminal or forge a log line.
 */

/** What went wrong, in a form that stays the same from release to release. */
export type ErrorCode =
  | 'BESTMATCH_INVALID_OPTION'
  | 'BESTMATCH_INVALID_MAPPING'
  | 'BESTMATCH_INVALID_PATTERN'
  | 'BESTMATCH_DUPLICATE_ROUTE'
  | 'BESTMATCH_CONFLICT'
  | 'BESTMATCH_CANNOT_BUILD_URL'
  | 'BESTMATCH_INVALID_SETUP'
  | 'BESTMATCH_INVALID_CONFIG'
  | 'BESTMATCH_LOAD_FAILED';

/** A mistake in an option, mapping, pattern or set-up. No request causes one. */
export class BestmatchError extends Error {
  readonly code: ErrorCode;
  /** The option or field at fault, such as `versioning.default`, if there is one. */
  readonly key: string | undefined;

  constructor(code: ErrorCode, message: string, details: { key?: string; cause?: unknown } = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.key = details.key;
  }
}

BestmatchError.prototype.name = 'BestmatchError';
