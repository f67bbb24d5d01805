import type { ServerResponse } from 'node:http';
import type { HostRequest, Layer, LayerMatch, Next, Step } from '../host/router-package';

export const NO_KEYS: readonly string[] = Object.freeze([]);

/** A layer that has been found to fit, with what it took. */
export class LayerStep implements Step {
  readonly route: object | undefined;

  constructor(
    protected readonly layer: Layer,
    private readonly found: LayerMatch,
  ) {
    this.route = layer.route;
  }

  /** Debug logs and tracers read this and `handle`. */
  get name(): string {
    return this.layer.name;
  }

  get handle(): unknown {
    return this.layer.handle;
  }

  match(): LayerMatch {
    return this.found;
  }

  handleRequest(req: HostRequest, res: ServerResponse, next: Next): void {
    this.layer.handleRequest(req, res, next);
  }

  handleError(error: unknown, req: HostRequest, res: ServerResponse, next: Next): void {
    this.layer.handleError(error, req, res, next);
  }
}

/** A layer that has to wait for something of ours. */
export class DelayedStep extends LayerStep {
  constructor(
    layer: Layer,
    found: LayerMatch,
    private readonly first: Task,
  ) {
    super(layer, found);
  }

  override handleRequest(req: HostRequest, res: ServerResponse, next: Next): void {
    attempt(this.first, (error) => (error ? next(error) : super.handleRequest(req, res, next)));
  }
}

/** Work of the router's own. It may take its time, or answer and never call `next`. */
export type Task = (next: Next) => void;

function attempt(task: Task, next: Next): void {
  try {
    task(next);
  } catch (error) {
    next(error);
  }
}

/** A task in the place of middleware. Like middleware, it is passed over while there is an error. */
export class TaskStep implements Step {
  readonly route = undefined;
  readonly name = 'bestmatch';

  constructor(
    private readonly task: Task,
    private readonly onError?: () => void,
  ) {}

  match(): LayerMatch {
    return { params: {}, path: '', keys: NO_KEYS, pattern: undefined };
  }

  handleRequest(_req: HostRequest, _res: ServerResponse, next: Next): void {
    attempt(this.task, next);
  }

  handleError(error: unknown, _req: HostRequest, _res: ServerResponse, next: Next): void {
    this.onError?.();
    next(error);
  }
}

/** Raises an error at this point of the stack, unless there already is one. */
export function failingStep(error: unknown): Step {
  return new TaskStep((next) => next(error || new Error('A condition threw without an error.')));
}
