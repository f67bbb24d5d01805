import type { RequestView } from '../types/request';

/** What routing makes of the result of a user's function. */
export type Answer = string | number | boolean | undefined;

/**
 * Calls a function of the user's, which it finds in `subject`. The cache keeps a question and its
 * subject, so neither may hold anything of the request. It keeps least if the subject is the same
 * object each time.
 */
export type UserCaller<Subject, Result extends Answer = Answer> = (
  subject: Subject,
  request: RequestView,
) => Result;

export interface UserCall<Route> {
  readonly question: UserCaller<never>;
  readonly subject: unknown;
  /** The route whose variables the function was shown. */
  readonly route: Route;
  readonly answer: Answer;
}

/** The calls to the user's functions that one request has led to, in their order. */
export class UserCalls<Route = unknown> {
  readonly made: UserCall<Route>[] = [];

  /** The cache may have made the first few calls already. Their answers are used, not asked again. */
  constructor(private readonly known: readonly Answer[]) {}

  make<Subject, Result extends Answer>(
    question: UserCaller<Subject, Result>,
    subject: Subject,
    route: Route,
    view: () => RequestView,
  ): Result {
    const { made, known } = this;
    const answer =
      made.length < known.length ? (known[made.length] as Result) : question(subject, view());
    made.push({ question, subject, route, answer });
    return answer;
  }
}
