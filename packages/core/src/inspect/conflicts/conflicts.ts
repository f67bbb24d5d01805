/**
 * Finds routes that get in each other's way: *unreachable* ones, which never win, *ambiguous* pairs,
 * which only a tie-break separates, and *suspicious* patterns, which cannot mean what they say.
 *
 * A route's *rivals* share a path and a host with it. A *family* is routes that differ in their
 * versions at most. A *shadow* is a rival that takes every request that a route takes. A *trial*
 * runs a made-up request through the rules of `match`.
 *
 * Invariant: what is reported is true. A tie or a loss is shown by a trial, and an unreachable route
 * is also proved to lose on every other request. What cannot be shown is left out. The work grows
 * with the number of routes and of pairs of rival families, and never with all pairs of routes.
 */

import type { Engine } from '../../engine/engine';
import type { TableRoute } from '../../mapping/route';
import { Ties } from './ambiguous';
import { Budget, OutOfBudget } from './budget';
import type { Conflict } from './conflict';
import { Rivals } from './rivals';
import { Shadows } from './shadows';
import { SuspiciousPatterns } from './suspicious';
import { showUnreachable } from './unreachable';

export function findConflicts<Handler>(engine: Engine<Handler>): Conflict<Handler>[] {
  return new ConflictSearch(engine).run({ findsTies: true }).conflicts;
}

export interface SearchOptions {
  readonly findsTies: boolean;
  /** How much work may go into so many new routes, in the units of `COST`. */
  readonly allowance?: (routes: number) => number;
}

export interface SearchResult<Handler> {
  /** The unreachable routes, the ambiguous pairs, then the suspicious patterns. */
  readonly conflicts: Conflict<Handler>[];
  /** False if the allowance ran out, so that there may be more. */
  readonly isComplete: boolean;
}

/** Each run finds the conflicts that have come with the routes added since the run before. */
export class ConflictSearch<Handler> {
  readonly budget = new Budget();
  private rivals: Rivals<Handler>;
  private suspicious: SuspiciousPatterns<Handler>;
  /** The table's routes as the last run saw them. */
  private readonly known: TableRoute<Handler>[] = [];
  private readonly unreachable = new WeakSet<TableRoute>();

  constructor(private readonly engine: Engine<Handler>) {
    this.rivals = new Rivals(engine.settings, this.budget);
    this.suspicious = new SuspiciousPatterns(engine.settings);
  }

  run({ findsTies, allowance }: SearchOptions): SearchResult<Handler> {
    const added = this.catchUp();
    const { rivals, budget } = this;
    const suspicious = added.flatMap((route) => this.suspicious.in(route));
    const conflicts: Conflict<Handler>[] = [];
    const shadows = new Shadows(rivals);
    const ties = new Ties(rivals);
    let isComplete = true;
    budget.allow(allowance?.(added.length) ?? Infinity);
    try {
      for (const route of this.affectedBy(added, shadows)) {
        const conflict = !this.unreachable.has(route) && showUnreachable(route, rivals, shadows);
        if (!conflict) continue;
        this.unreachable.add(route);
        conflicts.push(conflict);
      }
      if (findsTies) for (const route of added) ties.findWithEarlier(route);
    } catch (error) {
      if (!(error instanceof OutOfBudget)) throw error;
      isComplete = false;
    }
    return { conflicts: [...conflicts, ...ties.inOrder(), ...suspicious], isComplete };
  }

  /** Brings the index up to date with the table, and gives the routes that are new. */
  private catchUp(): TableRoute<Handler>[] {
    const { routes, settings } = this.engine;
    const { known } = this;
    const last = known.at(-1);
    // Routes join at the end, so the last known one keeps its place unless a route was removed.
    if (last && routes[known.length - 1] !== last) {
      known.length = 0;
      this.rivals = new Rivals(settings, this.budget);
      this.suspicious = new SuspiciousPatterns(settings);
    }
    const added: TableRoute<Handler>[] = [];
    for (const route of routes.slice(known.length)) {
      known.push(route);
      this.rivals.add(route);
      if (last && route.index <= last.index) this.suspicious.remember(route);
      else added.push(route);
    }
    return added;
  }

  /** The new routes, and the earlier ones that they may hide, in the order of adding. */
  private affectedBy(
    added: readonly TableRoute<Handler>[],
    shadows: Shadows<Handler>,
  ): readonly TableRoute<Handler>[] {
    if (added.length === this.known.length) return added;
    const affected = new Set([...added, ...added.flatMap((route) => shadows.castBy(route))]);
    return [...affected].sort((a, b) => a.index - b.index);
  }
}
