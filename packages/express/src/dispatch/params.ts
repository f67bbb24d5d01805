/* `req.params` as Express fills it: with the mount's variables, and through `param` callbacks. */
import type { ServerResponse } from 'node:http';
import type { FittedLayer } from '../framework/layers';
import { callParam, tracing } from '../framework/router-package';
import type { Next, PackageRouter, Request } from '../framework/router-package';

type Params = Record<string, unknown>;

/** The numbered groups of a RegExp go on counting from those of the mount. */
export function mergeParams(own: Params, outer: unknown): Params {
  if (typeof outer !== 'object' || !outer) return own;
  const merged: Params = { ...outer, ...own };
  if (!(0 in own) || !(0 in outer)) return merged;
  let offset = 0;
  for (; offset in outer; offset++) merged[offset] = (outer as Params)[offset];
  for (let i = 0; i in own; i++) merged[offset + i] = own[i];
  return merged;
}

/**
 * The value that the callbacks for one variable were given, and the value and signal that they
 * left.
 */
interface Call {
  readonly given: unknown;
  value: unknown;
  signal: unknown;
}

/** Calls a router's `param` callbacks for one request, once for each value of a variable. */
export class ParamCalls {
  private readonly calls = new Map<string, Call>();

  constructor(
    private readonly callbacks: PackageRouter['params'],
    private readonly req: Request,
    private readonly res: ServerResponse,
  ) {}

  /**
   * Runs the callbacks of each variable of a layer in order. `done` gets the first signal that one
   * gives.
   */
  run(layer: FittedLayer, done: Next, index = 0): void {
    const name = layer.keys[index];
    if (name === undefined) return done();
    const goOn: Next = (signal) => (signal ? done(signal) : this.run(layer, done, index + 1));
    const given = this.params[name];
    if (given === undefined || !this.callbacks[name]) return goOn();

    const earlier = this.calls.get(name);
    if (earlier && (earlier.given === given || (earlier.signal && earlier.signal !== 'route'))) {
      this.params[name] = earlier.value;
      return goOn(earlier.signal);
    }
    const call: Call = { given, value: given, signal: undefined };
    this.calls.set(name, call);
    this.callEach(layer, name, call, goOn);
  }

  private get params(): Params {
    return this.req.params as Params;
  }

  private callEach(layer: FittedLayer, name: string, call: Call, done: Next): void {
    const { req, res } = this;
    let index = 0;
    const next: Next = (signal) => {
      call.value = this.params[name];
      call.signal = signal;
      const handler = this.callbacks[name]![index++];
      if (signal || !handler) return done(signal);
      if (!tracing.shouldTrace(tracing.requestChannel)) {
        return callParam(handler, req, res, next, call.given, name);
      }
      const context = { req, res, layer: layer.layer, handler, route: layer.pattern, param: name };
      tracing.traceParam(handler, context, next, call.given, name);
    };
    next();
  }
}
