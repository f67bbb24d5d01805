import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';

/** A route with the settings of its table. A diff has routes of several tables side by side. */
export interface RouteInTable {
  readonly route: TableRoute;
  readonly settings: Settings;
}

export type FieldKind = 'query' | 'headers';

/** A request that is still being built, one choice at a time. */
export interface Draft extends Readonly<Record<FieldKind, ReadonlyMap<string, string>>> {
  readonly method: string;
  /** The routes that have not failed on what is chosen so far. */
  readonly left: readonly RouteInTable[];
}

/** Sets a query key or a header. With `undefined`, the draft stays as it is. */
export function withField(
  draft: Draft,
  kind: FieldKind,
  name: string,
  value: string | undefined,
): Draft {
  return value === undefined ? draft : { ...draft, [kind]: new Map(draft[kind]).set(name, value) };
}
