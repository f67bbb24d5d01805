import type { ServerResponse } from 'node:http';
import type { Miss } from 'bestmatch';
import { toHttpError } from '#core/adapter/response';
import { pathOf } from '#core/path/read';
import type { RouteMatch } from '#core/table/match';
import { Router } from '../host/router-package';
import type { HostRequest, LayerMatch, Next, Runnable, Step } from '../host/router-package';
import { Subject } from '../routes/mount-path';
import type { Registry } from '../routes/registry';
import type { Scope } from '../routes/scope';
import { fitAll, fitMount } from '../routes/stops';
import type { Endpoint, Everywhere, Middleware, Mount, PlainAll } from '../routes/stops';
import { baseOf, belowMount, fullPath, noteMount } from './address';
import { lookUp, TableRequest, tableUrl, takes, type Lookup } from './lookup';
import { answerMiss, isAnswered } from './near-miss';
import { addVary, prepareResponse, type Undo } from './response';
import { bookmark, differsOnlyInCaseOrSlash, guardsHaveSeen, isPlainlySpelt } from './second-pass';
import { pathFromRoot, respell, startPass } from './second-pass';
import { DelayedStep, failingStep, LayerStep, NO_KEYS, TaskStep, type Task } from './steps';

type Params = Record<string, unknown>;

/**
 * The way of one request through one router: the middleware that fits, in the order of adding,
 * with the best route at its own place and each runner-up at its own or right after the last.
 *
 * The loop of the `router` package runs it, and so `param`, `mergeParams`, mount paths, errors and
 * tracing work as in Express. That loop reads its stack afresh at each turn. The itinerary is the
 * last entry there, and when asked for a match it appends the next step, and then itself again.
 */
export class Itinerary implements Runnable {
  readonly stack: unknown[] = [this];
  readonly params: Runnable['params'];
  readonly mergeParams: boolean | undefined;
  readonly route = undefined;

  /** What the plan was made for. Middleware may change either. */
  private url: string;
  private method: string;
  private rewritten = false;
  private lookup!: Lookup;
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
  /** The groups that the request has entered, with the variables that it did so with. */
  private groups: Map<Scope, Params> | undefined = undefined;

  constructor(
    private readonly registry: Registry,
    private readonly req: HostRequest,
    private readonly res: ServerResponse,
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
    const outcome = { matched: false, status: 404, headers: {}, detail: '' } as const;
    const request = new TableRequest(this.req, this.req.url);
    this.stack.unshift(failingStep(error));
    this.follow({ request, outcome, plainAll: undefined, lead: undefined }, done);
  }

  /** Whether middleware has given the request another URL. */
  get wasRewritten(): boolean {
    return this.rewritten || this.req.url !== this.url;
  }

  /** Called when the request leaves the router. */
  close(error: unknown): void {
    this.undo?.(error ? 'error' : 'passed-on');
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
      const step = this.stepFor(stop, path);
      if (!step) continue;
      if (stop.scope.parent && this.enter(stop.scope, (step.match(path) as LayerMatch).params)) {
        continue;
      }
      this.visited.push(stop);
      return step;
    }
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
    return new LayerStep(endpoint.layer!, this.found(params, '', pattern));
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
    this.showToOuterGuards(path, () => {
      const before = fullPath(req);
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

  private showToOuterGuards(path: string, next: Next): void {
    const { req, res, registry } = this;
    if (guardsHaveSeen(registry, req, path)) return next();
    const goBack = bookmark(req);
    startPass(registry, req, res, path, () => {
      goBack();
      next();
    });
  }

  private stepFor(stop: Middleware, path: string): Step | undefined {
    if (stop.kind === 'everywhere') return this.stepForEverywhere(stop);
    // Express passes no path for a target such as `*`.
    if (!path.startsWith('/')) return undefined;
    const { settings } = this.registry;
    const text = settings.alwaysUseFullPath ? fullPath(this.req, path) : path;
    if (this.subject?.text !== text) this.subject = new Subject(text, settings);

    const isMember = !stop.scope.parent || !!this.groups?.has(stop.scope);
    const reach = isMember ? 'member' : 'stranger';
    const step =
      stop.kind === 'all'
        ? this.stepForAll(stop, reach, this.subject)
        : this.stepForMount(stop, reach, this.subject);
    return step && (isMember || stop.scope.admits(this.lookup.request)) ? step : undefined;
  }

  private stepForEverywhere({ scope, layer }: Everywhere): Step | undefined {
    if (!scope.parent) {
      return new LayerStep(layer, { params: {}, path: '', keys: NO_KEYS, pattern: '/' });
    }
    const params = this.groups?.get(scope);
    if (!params) return undefined;
    // The callbacks for a route's own variables wait until the group's guards have run.
    const keys = scope.variables;
    return new LayerStep(layer, { params: { ...params }, path: '', keys, pattern: scope.home[0] });
  }

  private stepForMount(
    stop: Mount,
    reach: 'member' | 'stranger',
    subject: Subject,
  ): Step | undefined {
    const { req, registry } = this;
    const { inner, layer } = stop;
    const paths = stop.paths[reach];
    const base = baseOf(req);
    const skipped = registry.settings.alwaysUseFullPath ? base.length : 0;

    let fit = inner && fitMount(paths, subject, 'any');
    if (inner && fit && fit.plain !== fit.taken && fit.taken.length > skipped) {
      const taken = fit.taken.slice(skipped);
      if (takes(inner, req, base + taken, subject.text.slice(fit.taken.length))) {
        noteMount(req, taken, skipped > 0 ? belowMount(req, fit.plain) : fit.plain);
      } else fit = undefined;
    }
    fit ??= fitMount(paths, subject, this.lookup.lead ? 'escaped' : 'plain');
    if (fit)
      return new LayerStep(layer, this.found(fit.params, fit.taken.slice(skipped), fit.pattern));

    const asSent = this.withDoubledSlashes();
    fit = asSent && fitMount(paths, asSent, 'escaped');
    return fit && new LayerStep(layer, this.found(fit.params, '', fit.pattern));
  }

  private stepForAll(
    stop: PlainAll,
    reach: 'member' | 'stranger',
    subject: Subject,
  ): Step | undefined {
    const { req, registry, due } = this;
    const { chain, layer } = stop;
    if ((due?.matched && due.handler === chain) || this.visited.includes(chain)) return undefined;
    const shown = fitAll(stop.forms[reach], subject);
    const asSent = shown ? undefined : this.withDoubledSlashes();
    const fit = shown ?? (asSent && fitAll(stop.forms[reach], asSent));
    if (!fit) return undefined;

    // It may be a guard, so a request that it cannot be run for must go no further.
    const { lead, plainAll } = this.lookup;
    if (!lead && plainAll && !plainAll.matched) throw toHttpError(plainAll);
    const found = this.found(fit.params(), '', fit.form.written.source);
    const isAsWritten = fit.form.added === 'nothing' && registry.settings.grammar.caseSensitive;
    if (isAsWritten || !shown) return new LayerStep(layer, found);
    const path = pathFromRoot(registry, req, fit.canonicalPath());
    return new DelayedStep(layer, found, (next) => this.showToOuterGuards(path, next));
  }

  /** A wildcard takes the empty segments that the canonical path lacks, and so must its guard. */
  private withDoubledSlashes(): Subject | undefined {
    const { lead } = this.lookup;
    const path = lead && /\/[/;]/.test(lead.url) ? pathOf(lead.url)! : '';
    return /\/[/;]/.test(path) ? new Subject(path, this.registry.settings) : undefined;
  }

  private found(params: Params, path: string, pattern: string): LayerMatch {
    const keys = this.registry.hasParamCallbacks ? Object.keys(params) : NO_KEYS;
    return { params, path, keys, pattern };
  }
}
