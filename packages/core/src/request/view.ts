import type { RequestView } from '../types/request';

type Query = RequestView['query'];

interface RequestParts extends Pick<RequestView, 'method' | 'headers' | 'query'> {
  readonly url: string;
}

/** What a user's function sees. Each field is the object's own, so the function may spread it. */
export function viewOf(
  request: RequestParts,
  path: string,
  params: RequestView['params'],
): RequestView {
  if (request.url.includes('?')) return new ViewWithQuery(request, path, params);
  return { method: request.method, headers: request.headers, path, params, query: request.query };
}

/**
 * A view that parses the query on first use. An object literal with a getter would do the same, but
 * takes twice as long to make.
 */
class ViewWithQuery implements RequestView {
  static readonly #QUERY: PropertyDescriptor = {
    enumerable: true,
    configurable: true,
    get(this: ViewWithQuery): Query {
      return this.#request.query;
    },
  };

  readonly method: string;
  readonly headers: RequestView['headers'];
  declare readonly query: Query;
  readonly #request: RequestParts;

  constructor(
    request: RequestParts,
    readonly path: string,
    readonly params: RequestView['params'],
  ) {
    this.method = request.method;
    this.headers = request.headers;
    this.#request = request;
    Object.defineProperty(this, 'query', ViewWithQuery.#QUERY);
  }
}
