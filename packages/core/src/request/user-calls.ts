import type { RequestView } from '../types/request';

/** The result of a user's function, reduced to the plain value that routing needs. */
export type Answer = string | number | boolean | undefined;

/**
 * A *question*: our own function that calls the user's. `subject` is the user's function, or the
 * object that has it. The cache keeps both, so neither may hold anything of the request. Pass the
 * same subject each time if you can, since the cache keeps an entry for each one.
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

  /** `known` has the answers of the first calls, if the cache has already made them. */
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
