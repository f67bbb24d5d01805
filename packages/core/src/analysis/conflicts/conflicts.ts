/*
 * Finds routes that get in each other's way: *unreachable* ones, which never win, *ambiguous* pairs,
 * which only a tie-break separates, and *suspicious* ones, which do not get what they seem meant for.
 *
 * Each *question* is about one route or one pair. The overlap index gives the rivals, the examples
 * stand for all the requests that those could tell apart, and a *trial* runs one example.
 *
 * Invariant: what is reported is true, since the rules of `match` have judged it. The work grows with
 * the number of routes and of pairs of rivals, and never with all pairs of routes.
 */
import type { Engine } from '../../engine/engine';
import type { TableRoute } from '../../mapping/route';
import { ParsedRequest } from '../../request/parsed-request';
import { compareVariants } from '../../select/rank';
import { COST } from '../examples/budget';
import { asWritten } from '../examples/graph';
import { PathWalker } from '../examples/paths';
import { startsOf } from '../overlap/version-group';
import { OverlapIndex } from '../overlap/overlap-index';
import { Ties } from './ambiguous';
import type { Conflict, Finding } from './conflict';
import { findNotOvertaking } from './not-overtaking';
import { findOlderVersion } from './older-version';
import { SuspiciousPatterns } from './suspicious';
import { Trials } from './trials';
import { findUnreachable } from './unreachable';

export function findConflicts<Handler>(engine: Engine<Handler>): Conflict<Handler>[] {
  const { findings } = new ConflictSearch(engine).run({ findsTies: true });
  return findings.map(({ atStartUp: _, ...conflict }) => conflict);
}

export interface SearchOptions {
  readonly findsTies: boolean;
  /**
   * The budget for a number of new routes. Only start-up gives one, and it then gets no finding
   * that is `'is-silent'`.
   */
  readonly allowance?: (routes: number) => number;
}

export interface SearchResult<Handler> {
  /** The unreachable routes, the ambiguous pairs, then the suspicious routes. */
  readonly findings: Finding<Handler>[];
  /** False if the budget ran out, so that there may be more. */
  readonly isComplete: boolean;
}

/** Each run finds the conflicts that have come with the routes added since the run before. */
export class ConflictSearch<Handler> {
  private readonly walker = new PathWalker();
  readonly budget = this.walker.budget;
  private trials!: Trials<Handler>;
  private suspicious!: SuspiciousPatterns<Handler>;
  /** The table's routes as the last run saw them. */
  private readonly known: TableRoute<Handler>[] = [];
  /** The routes that have been reported as losing to others. */
  private readonly reported = new WeakSet<TableRoute>();

  constructor(private readonly engine: Engine<Handler>) {
    this.forget();
  }

  run({ findsTies, allowance }: SearchOptions): SearchResult<Handler> {
    const added = this.catchUp();
    const { trials } = this;
    trials.hasGivenUp = false;
    const suspicious = added.flatMap((route) => this.suspicious.in(route));
    const losing: Finding<Handler>[] = [];
    const ties = new Ties(trials);
    const isFinished = this.budget.run(allowance?.(added.length) ?? Infinity, () => {
      for (const route of this.affectedBy(added)) {
        if (this.reported.has(route)) continue;
        const inTheWay = trials.index.inTheWayOf(route, asWritten(route.patterns[0]!));
        const finding =
          findUnreachable(route, inTheWay, trials) ??
          findOlderVersion(route, inTheWay, trials) ??
          (allowance ? undefined : findNotOvertaking(route, inTheWay, trials));
        if (finding?.kind === 'unreachable') this.reported.add(route);
        if (finding) (finding.kind === 'unreachable' ? losing : suspicious).push(finding);
      }
      if (findsTies) for (const route of added) ties.findWithEarlier(route);
    });
    const findings = [...losing, ...ties.inOrder(), ...suspicious].filter(
      ({ routes }) => !routes.some(({ mapping }) => mapping.ignoreConflicts),
    );
    return { findings, isComplete: isFinished && !trials.hasGivenUp };
  }

  private forget(): void {
    this.known.length = 0;
    this.trials = new Trials(new OverlapIndex(this.engine.settings, this.budget), this.walker);
    this.suspicious = new SuspiciousPatterns(this.trials);
  }

  /** Brings the index up to date with the table, and gives the routes that are new. */
  private catchUp(): TableRoute<Handler>[] {
    const { routes } = this.engine;
    const { known } = this;
    const last = known.at(-1);
    // Routes join at the end, so the last known one keeps its place unless a route was removed.
    if (last && routes[known.length - 1] !== last) this.forget();
    const added: TableRoute<Handler>[] = [];
    for (const route of routes.slice(known.length)) {
      known.push(route);
      this.trials.index.add(route);
      if (last && route.index <= last.index) this.suspicious.remember(route);
      else added.push(route);
    }
    return added;
  }

  /** The new routes, and the earlier ones that they may outrank, in the order of adding. */
  private affectedBy(added: readonly TableRoute<Handler>[]): readonly TableRoute<Handler>[] {
    if (added.length === this.known.length) return added;
    const affected = new Set([...added, ...added.flatMap((route) => this.outrankedBy(route))]);
    return [...affected].sort((a, b) => a.index - b.index);
  }

  private outrankedBy(added: TableRoute<Handler>): TableRoute<Handler>[] {
    const { index, settings } = this.trials;
    const anyRequest = new ParsedRequest({}, settings);
    const own = index.versionGroupOf(added)!;
    return index.variantsOf(added).flatMap((variant) =>
      index.overlapping(added, variant).flatMap(({ versionGroup, variant: other }) => {
        if (versionGroup === own) {
          return startsOf(added).flatMap((start) => [
            ...own.before(start),
            ...own.leadersAt(start),
          ]);
        }
        const verdict =
          added.mapping.order - versionGroup.first.mapping.order ||
          (settings.customComparator ? 0 : compareVariants(variant, other, anyRequest));
        if (verdict > 0) return [];
        this.budget.spend(COST.lookup * versionGroup.routes.length);
        return versionGroup.routes;
      }),
    );
  }
}
