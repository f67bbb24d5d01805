import type { ServerResponse } from 'node:http';
import type { AppLayer } from '../framework/apps';
import type { FittedLayer } from '../framework/layers';
import type { LayerMatch, Next, Request } from '../framework/router-package';

/** How the loop of one release of Express talks to a layer. */
export interface Dialect {
  /** Before `router` 2.3, `match` gives `true`, and the loop reads the rest off the layer. */
  readonly matchesInPlace: boolean;
  /** Express 4 wants each key as `{ name }`. */
  readonly hasNamedKeys: boolean;
}

export function dialectOf(sample: AppLayer): Dialect {
  return { matchesInPlace: sample.match('/') === true, hasNamedKeys: 'handle_request' in sample };
}

/** What the loop of any release of Express can run. */
export abstract class LoopLayer {
  route: unknown = undefined;
  params: Record<string, unknown> = {};
  keys: readonly unknown[] = [];
  path = '';
  pattern: unknown = undefined;

  constructor(protected readonly dialect: Dialect) {}

  abstract match(path: string): boolean | LayerMatch;
  abstract handleRequest(req: Request, res: ServerResponse, next: Next): void;
  abstract handleError(error: unknown, req: Request, res: ServerResponse, next: Next): void;

  handle_request(req: Request, res: ServerResponse, next: Next): void {
    this.handleRequest(req, res, next);
  }

  handle_error(error: unknown, req: Request, res: ServerResponse, next: Next): void {
    this.handleError(error, req, res, next);
  }

  /** What `match` gives to say that the layer fits. */
  protected get fits(): true | LayerMatch {
    return this.dialect.matchesInPlace || (this as unknown as LayerMatch);
  }
}

/** A layer that has been fitted already, so that its path is not matched twice. */
export class ReadyLayer extends LoopLayer {
  constructor(
    dialect: Dialect,
    private readonly fitted: FittedLayer,
    keys: readonly unknown[] = dialect.hasNamedKeys
      ? fitted.keys.map((name) => ({ name }))
      : fitted.keys,
    /** Called if the loop runs the layer. It passes over a route for another method. */
    private readonly onRun?: () => void,
  ) {
    super(dialect);
    ({ route: this.route, params: this.params, path: this.path, pattern: this.pattern } = fitted);
    this.keys = keys;
  }

  /** Debug logs and tracers read this and `handle`. */
  get name(): string {
    return this.fitted.layer.name;
  }

  get handle(): unknown {
    return this.fitted.layer.handle;
  }

  match(): true | LayerMatch {
    return this.fits;
  }

  handleRequest(req: Request, res: ServerResponse, next: Next): void {
    this.onRun?.();
    this.fitted.handleRequest(req, res, next);
  }

  handleError(error: unknown, req: Request, res: ServerResponse, next: Next): void {
    this.fitted.layer.handleError(error, req, res, next);
  }
}
