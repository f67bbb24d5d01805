import type { RequestView } from '../types/request';

/** What routing makes of the result of a user's function. */
export type Answer = string | number | boolean | undefined;

/**
 * Calls a function of the user's, which it finds in `subject`. The cache keeps a question and its
 * subject, so neither may hold anything of the request.
 */
export type Question<Subject, Result extends Answer = Answer> = (
  subject: Subject,
  request: RequestView,
) => Result;
