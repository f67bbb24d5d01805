import { listOf, quote } from '../../errors/text';
import { describeWithLocation } from '../../inspect/describe';
import type { Settings } from '../../options/settings';
import type { ParsedInterceptor } from '../../policy/interceptor';
import { toAppRoute } from '../../whole-app/app-route';
import type { MountedRoute, WholeApp } from '../../whole-app/app';
import { destinationOf, type Destination } from '../../whole-app/destination';
import { interceptorsAt } from '../../whole-app/interceptors';
import { describeExample, type ExampleRequest } from '../examples/requests';
import type { TableChange } from './change';
import { sameRoutes } from './same-route';

type Kind = TableChange['kind'];

/** A request that changes, with where each app sends it. */
interface ChangedRequest {
  readonly kind: Kind;
  readonly example: ExampleRequest;
  readonly old: Destination | undefined;
  readonly now: Destination | undefined;
  readonly interceptors: string[];
}

const KINDS: readonly Kind[] = ['lost', 'unguarded', 'moved', 'opened'];

/** Runs requests on two apps, and keeps one for each kind of change and pair of routes. */
export class Changes {
  private readonly found = new Map<string, ChangedRequest>();
  private readonly isSame: ReturnType<typeof sameRoutes>;
  private readonly routeIndexes: readonly ReadonlyMap<MountedRoute | undefined, number>[];

  constructor(
    private readonly before: WholeApp,
    private readonly after: WholeApp,
  ) {
    this.isSame = sameRoutes(before, after);
    this.routeIndexes = [before, after].map(
      ({ routes }) => new Map(routes.map((one, i) => [one, i])),
    );
  }

  /**
   * Runs a request on both apps and records any change. Gives the settings of the table that each
   * app sends it to.
   */
  judge(example: ExampleRequest): (Settings | undefined)[] {
    const old = destinationOf(this.before, example);
    const now = destinationOf(this.after, example);
    const note = (kind: Kind, interceptors: string[] = []): void =>
      this.note({ kind, example, old, now, interceptors });
    if (old?.winner && now?.winner) {
      if (!this.isSame(old.winner, now.winner)) note('moved');
      const dropped = missingFrom(interceptorsAt(now, example), interceptorsAt(old, example));
      if (dropped.length > 0) note('unguarded', dropped);
    } else if (old?.winner) note('lost');
    else if (now?.winner) note('opened');
    return [old, now].map((destination) => destination?.table.engine.settings);
  }

  /** The changes, sorted by kind and then in the order of the routes. */
  inOrder(): TableChange[] {
    const rankOf = (found: ChangedRequest): number[] => [
      KINDS.indexOf(found.kind),
      ...this.routeIndexesOf(found),
    ];
    return [...this.found.values()]
      .map((found) => ({ found, rank: rankOf(found) }))
      .sort((a, b) => a.rank.map((own, i) => own - b.rank[i]!).find(Boolean) ?? 0)
      .map(({ found }) => toChange(found));
  }

  /**
   * Keeps the shortest example, but prefers one that is not excused, so that a real loss is never
   * hidden.
   */
  private note(found: ChangedRequest): void {
    const key = [found.kind, ...this.routeIndexesOf(found)].join();
    const first = this.found.get(key);
    const isBetter = (other: ChangedRequest): boolean =>
      (Number(isExcused(found)) - Number(isExcused(other)) || sizeOf(found) - sizeOf(other)) < 0;
    if (!first || isBetter(first)) this.found.set(key, found);
  }

  private routeIndexesOf({ old, now }: ChangedRequest): number[] {
    return [old, now].map((destination, i) => this.routeIndexes[i]!.get(destination?.winner) ?? -1);
  }
}

/** Whether the request is lost after its sunset has passed, which breaks no promise. */
function isExcused({ kind, old }: ChangedRequest): boolean {
  return kind === 'lost' && Date.parse(old!.outcome.headers.sunset ?? '') <= Date.now();
}

function sizeOf({ example }: ChangedRequest): number {
  return example.url.length + Object.entries(example.headers).join().length;
}

/**
 * The names of the interceptors that ran before and do not now. One without a name, which is shown
 * as `#1`, is identified by its patterns.
 */
function missingFrom(
  now: readonly ParsedInterceptor[],
  old: readonly ParsedInterceptor[],
): string[] {
  const keyOf = ({ name, path, exclude }: ParsedInterceptor): string =>
    /^#\d+$/.test(name) ? JSON.stringify([path, exclude]) : name;
  const left = now.map(keyOf);
  return old.flatMap((interceptor) => {
    const at = left.indexOf(keyOf(interceptor));
    if (at >= 0) left.splice(at, 1);
    return at >= 0 ? [] : interceptor.name;
  });
}

function toChange({ kind, example, old, now, interceptors }: ChangedRequest): TableChange {
  const [before, after] = [old, now].map((one) => one?.winner && toAppRoute(one.winner));
  const [from, to] = [before, after].map((route) => route && describeWithLocation(route));
  const miss = (before ? now : old)?.outcome;
  const status = before && after ? undefined : miss?.matched === false ? miss.status : 404;
  const outcome = {
    lost: `went to ${from}, and now gets ${status}`,
    moved: `went to ${from}, and now goes to ${to}`,
    opened: `got ${status}, and now goes to ${to}`,
    unguarded: `goes to ${to} without ${listOf(interceptors.map(quote), 'and')}, which ran before`,
  }[kind];
  const message = `${describeExample(example)} ${outcome}.`;
  return { kind, example, before, after, status, interceptors, message };
}
