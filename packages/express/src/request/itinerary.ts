import type { ServerResponse } from 'node:http';
import type { Miss } from 'bestmatch';
import type { RouteMatch } from '#core/adapter';
import { Router } from '../host/router-package';
import type { HostRequest, Next, Runnable, Step } from '../host/router-package';
import { Subject } from '../routes/mount-path';
import type { Registry } from '../routes/registry';
import type { Scope } from '../routes/scope';
import type { Endpoint, Middleware } from '../routes/stops';
import { fullPath } from './address';
import { lookUp, nothingFound, tableUrl, type Lookup } from './lookup';
import { layerMatch, middlewareStep, type Params, type Visit } from './middleware-step';
import { answerMiss, isAnswered } from './near-miss';
import { addVary, prepareResponse, type Undo } from './response';
import { detour } from './second-pass';
import { differsOnlyInCaseOrSlash, isPlainlySpelt, keepSpelling } from './spelling';
import { pathFromRoot, respell } from './spelling';
import { failingStep, LayerStep, TaskStep, type Task } from './steps';

/**
 * The way of one request through one router: the middleware that fits, in the order of adding,
 * with the best route at its own place and each runner-up at its own or right after the last.
 *
 * The loop of the `router` package runs it, and so `param`, `mergeParams`, mount paths, errors and
 * tracing work as in Express. That loop reads its stack afresh at each turn. The itinerary is the
 * last entry there, and when asked for a match it appends the next step, and then itself again.
 */
export class Itinerary implements Runnable, Visit {
  readonly stack: unknown[] = [this];
  readonly params: Runnable['params'];
  readonly mergeParams: boolean | undefined;
  readonly route = undefined;
  lookup!: Lookup;
  groups: Map<Scope, Params> | undefined = undefined;

  /** What the plan was made for. Middleware may change either. */
  private url: string;
  private method: string;
  private rewritten = false;
  /** Takes back the spellings that runners-up have asked for. */
  private unspell: (() => void) | undefined = undefined;
  private subject: Subject | undefined = undefined;

  /** The route or near miss that comes next, and after which position. */
  private due: RouteMatch<Endpoint> | Miss<Endpoint> | undefined = undefined;
  private duePosition = 0;
  /** The routes that have not had their turn. They are worked out when one first passes. */
  private runnersUp: RouteMatch<Endpoint>[] | undefined = undefined;
  private undo: Undo | undefined = undefined;

  /** What must be done before any other route runs. It waits while there is an error. */
  private task: Task | undefined = undefined;
  private taskWaits = false;

  /** Of the next middleware. It goes back when middleware that was passed over turns out to apply. */
  private index = 0;
  /** The furthest that the request has come. */
  private position = -1;
  /** What lies before this was passed under a URL that middleware has since rewritten. */
  private floor = -1;
  private visited: (Middleware | Endpoint)[] = [];

  constructor(
    readonly registry: Registry,
    readonly req: HostRequest,
    readonly res: ServerResponse,
  ) {
    this.params = registry.host.params;
    this.mergeParams = registry.host.mergeParams;
    this.url = req.url;
    this.method = req.method;
  }

  /** The guards in front of the router must have seen the canonical URL of the lookup's lead. */
  follow(lookup: Lookup, done: Next): void {
    this.adopt(lookup);
    const { outcome } = lookup;
    if (outcome.matched) this.schedule(outcome);
    Router.prototype.handle.call(this, this.req, this.res, done);
  }

  /** For a request on which a condition threw. Only error middleware will run. */
  fail(error: unknown, done: Next): void {
    this.stack.unshift(failingStep(error));
    this.follow(nothingFound(this.req), done);
  }

  /** Whether middleware has given the request another URL. */
  get wasRewritten(): boolean {
    return this.rewritten || this.req.url !== this.url;
  }

  /** Called when the request leaves the router. */
  close(error: unknown): void {
    this.undo?.(error ? 'error' : 'passed-on');
    if (!this.unspell || error || this.wasRewritten) return;
    this.unspell();
    this.url = this.req.url;
  }

  /** The loop's question to a layer. The answer is always no, so it goes on to what was appended. */
  match(path: string): false {
    let step: Step | undefined;
    try {
      step = this.nextStep(path);
    } catch (error) {
      step = failingStep(error);
    }
    if (step) this.stack.push(step, this);
    return false;
  }

  subjectFor(path: string): Subject {
    const { settings } = this.registry;
    const text = settings.alwaysUseFullPath ? fullPath(this.req, path) : path;
    if (this.subject?.text !== text) this.subject = new Subject(text, settings);
    return this.subject;
  }

  private nextStep(path: string): Step | undefined {
    const { req, registry } = this;
    if (req.url !== this.url || req.method !== this.method) this.noteRewrite();
    if (this.task && !this.taskWaits) return this.taskStep(this.task);
    this.taskWaits = false;

    for (;;) {
      const stop = registry.middleware[this.index];
      if (this.due && (!stop || stop.position > this.duePosition)) return this.dueStep(this.due);
      if (!stop) return undefined;
      this.index++;
      if (stop.position > this.position) this.position = stop.position;
      else if (this.visited.includes(stop) || (stop.position <= this.floor && !stop.scope.parent)) {
        continue;
      }
      if (stop.kind === 'all' && this.runsItself(stop.chain)) continue;
      const step = middlewareStep(stop, path, this);
      if (!step || (stop.scope.parent && this.enter(stop.scope, step.match().params))) continue;
      this.visited.push(stop);
      return step;
    }
  }

  /** A chain whose turn it is runs its `all` handlers along with the others. */
  private runsItself(chain: Endpoint): boolean {
    return (this.due?.matched && this.due.handler === chain) || this.visited.includes(chain);
  }

  private taskStep(task: Task): Step {
    const run: Task = (next) => {
      this.task = undefined;
      task(next);
    };
    return new TaskStep(run, () => {
      this.taskWaits = true;
      this.undo?.('error');
    });
  }

  private adopt(lookup: Lookup): void {
    const { req, registry } = this;
    const { outcome, lead } = lookup;
    this.lookup = lookup;
    this.url = req.url;
    this.method = req.method;
    this.runnersUp = undefined;
    if (lead) req.routeMatch = lead;
    addVary(this.res, outcome.headers);
    if (outcome.matched) return;

    this.due = isAnswered(registry, outcome) ? outcome : undefined;
    this.duePosition = Math.max(registry.lastPosition, this.position);
    // A group's CORS middleware must see the preflights for its routes.
    if (outcome.wouldMatch) this.enter(outcome.wouldMatch.handler.scope, {});
  }

  private schedule(match: RouteMatch<Endpoint>): void {
    const { position, scope } = match.handler;
    this.due = match;
    this.duePosition = Math.max(position, this.position);
    if (scope.parent) this.enter(scope, match.params);
  }

  /** Whether that was news. If so, the group's middleware that was passed over gets its turn. */
  private enter(scope: Scope, params: Params): boolean {
    const groups = (this.groups ??= new Map());
    const known = groups.size;
    for (let group = scope; group.parent; group = group.parent) {
      if (!groups.has(group)) groups.set(group, params);
    }
    if (groups.size > known) this.index = 0;
    return groups.size > known;
  }

  /** As in Express, the new URL or method is matched against what comes after the middleware. */
  private noteRewrite(): void {
    const { req, registry } = this;
    this.rewritten = this.wasRewritten;
    this.url = req.url;
    this.method = req.method;
    this.due = undefined;
    this.floor = this.position;
    this.task = (next) => {
      this.leaveRoute();
      this.groups = undefined;
      const lookup = lookUp(registry, req);
      this.adopt(lookup);
      const { outcome, lead, request } = lookup;
      if (!outcome.matched) return lead ? this.spellFor(lead, next) : next();
      this.runnersUp = [outcome, ...registry.engine.runnersUp(request, outcome)];
      this.scheduleRunnerUp(next);
    };
  }

  private dueStep(due: RouteMatch<Endpoint> | Miss<Endpoint>): Step {
    const { registry, req, res } = this;
    this.due = undefined;
    this.position = this.duePosition;
    if (!due.matched) return new TaskStep((next) => answerMiss(registry, due, req, res, next));

    const { handler: endpoint, params, pattern } = due;
    this.visited.push(endpoint);
    this.task = (next) => this.scheduleRunnerUp(next);
    req.routeMatch = due;
    this.undo = prepareResponse(res, due);
    return new LayerStep(endpoint.layer!, layerMatch(registry, params, pattern));
  }

  private leaveRoute(): void {
    this.undo?.('passed-on');
    this.undo = undefined;
  }

  private scheduleRunnerUp(next: Next): void {
    const { request, outcome } = this.lookup;
    this.leaveRoute();
    this.runnersUp ??= outcome.matched ? this.registry.engine.runnersUp(request, outcome) : [];
    const match = this.runnersUp.find(
      ({ handler }) => handler.position > this.floor && !this.visited.includes(handler),
    );
    if (!match) return next();
    this.spellFor(match, (error) => {
      if (!error) this.schedule(match);
      next(error);
    });
  }

  /** A runner-up may spell the URL otherwise than the winner did, and have other guards. */
  private spellFor(match: RouteMatch, next: Next): void {
    const { req, registry } = this;
    if (isPlainlySpelt(req, match, tableUrl(registry, req))) return next();
    const path = pathFromRoot(registry, req, match.canonicalPath);
    detour(registry, req, this.res, path, () => {
      const before = fullPath(req);
      this.unspell ??= keepSpelling(req);
      respell(req, path);
      this.url = req.url;
      this.index = 0;
      // Middleware that reads the path for itself must look again.
      if (!differsOnlyInCaseOrSlash(before, path)) {
        this.visited = this.visited.filter((stop) => !('kind' in stop));
      }
      next();
    });
  }
}
