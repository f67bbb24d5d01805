import type { Match } from 'bestmatch';
import { NO_HEADERS, type TableRoute } from '#core/adapter';
import { unescapeUnreserved } from '#core/stack';
import type { ShownMatch } from '../dispatch/show-match';
import type { Frame } from '../dispatch/frame';
import { pathIn } from '../request/record';
import type { Endpoint } from '../routes/registry';

/** `req.routeMatch` for a plain route. Express has fitted it, so the table has not been asked. */
export class PlainMatch implements ShownMatch {
  readonly matched = true;
  readonly handler: Endpoint;
  readonly extension = undefined;
  readonly mediaType = undefined;
  readonly version = undefined;
  readonly headers = NO_HEADERS;
  readonly #frame: Frame;
  /** Which of a list of paths has fitted. Only Express 5 says. */
  readonly #fitted: unknown;

  constructor(
    frame: Frame,
    readonly route: TableRoute<Endpoint>,
    readonly params: Match['params'],
    readonly url: string,
    fitted: unknown,
  ) {
    this.handler = route.handler;
    this.#frame = frame;
    this.#fitted = fitted;
  }

  get pattern(): string {
    const { path } = this.route.mapping;
    return path.length === 1
      ? path[0]!
      : String(this.#fitted ?? this.inTable()?.pattern ?? path[0]);
  }

  get fullPattern(): string {
    const [mount, { pattern }] = [this.#frame.mountPattern, this];
    return mount !== '' && pattern === '/' ? mount : mount + pattern;
  }

  get canonicalPath(): string {
    return unescapeUnreserved(pathIn(this.url));
  }

  get rawParams(): Match['params'] {
    return this.inTable()?.rawParams ?? this.params;
  }

  get matrix(): Match['matrix'] {
    return Object.create(null);
  }

  /** A plain match gets its mount from its frame, so there is nothing to record. */
  mountedAt(): void {}

  toJSON(): object {
    const {
      matched,
      pattern,
      fullPattern,
      params,
      rawParams,
      matrix,
      canonicalPath,
      url,
      headers,
    } = this;
    return {
      matched,
      pattern,
      fullPattern,
      params,
      rawParams,
      matrix,
      canonicalPath,
      url,
      headers,
    };
  }

  private inTable(): Match | undefined {
    const { engine } = this.#frame.registry;
    const request = { url: this.url, method: this.route.mapping.method[0] };
    const best = engine.match(request);
    if (!best.matched) return undefined;
    return [best, ...engine.runnersUp(request, best)].find(({ route }) => route === this.route);
  }
}
