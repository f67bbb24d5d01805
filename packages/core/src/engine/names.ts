import { coversVersion, rangeFor, versionRule } from '../conditions/version';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import type { Version } from '../options/version-format';
import { duplicateError } from './duplicates';

/**
 * The routes of a table by name. The versions of one operation may share a name, provided that no
 * two of them start at the same version. One of them may have no version at all.
 */
export class RouteNames<Handler> extends Map<string, readonly TableRoute<Handler>[]> {
  constructor(private readonly settings: Settings) {
    super();
  }

  /** Throws if the route cannot have its name. */
  check(route: TableRoute<Handler>): void {
    const clash = this.namesakesOf(route).find((other) => this.startTogether(route, other));
    if (clash) throw duplicateError(route, clash, 'name');
  }

  add(route: TableRoute<Handler>): void {
    const { name } = route.mapping;
    if (name !== undefined) this.set(name, [...this.namesakesOf(route), route]);
  }

  remove(route: TableRoute<Handler>): void {
    const { name } = route.mapping;
    if (name === undefined) return;
    const others = this.namesakesOf(route).filter((other) => other !== route);
    if (others.length > 0) this.set(name, others);
    else this.delete(name);
  }

  /**
   * The route of this name that a version reaches. Of the routes that serve the version, the one
   * with the highest start wins. A route with no version comes last. If no version is given, the
   * newest route is chosen.
   */
  reachedBy(name: string, version: Version | undefined): TableRoute<Handler> | undefined {
    const format = this.settings.versioning?.format;
    let best: { route: TableRoute<Handler>; start: Version } | undefined;
    let unversioned: TableRoute<Handler> | undefined;
    for (const route of this.get(name) ?? []) {
      const ranges = route.conditions.of(versionRule);
      if (!format || !ranges?.length) unversioned = route;
      else if (!version || coversVersion(ranges, version, format)) {
        const { start } = rangeFor(ranges, version, format);
        if (!best || format.compare(start, best.start) > 0) best = { route, start };
      }
    }
    return best?.route ?? unversioned;
  }

  private namesakesOf({ mapping: { name } }: TableRoute): readonly TableRoute<Handler>[] {
    return (name !== undefined && this.get(name)) || [];
  }

  private startTogether(a: TableRoute, b: TableRoute): boolean {
    const first = a.conditions.of(versionRule) ?? [];
    const second = b.conditions.of(versionRule) ?? [];
    if (first.length + second.length === 0) return true;
    const { compare } = this.settings.versioning!.format;
    return first.some((one) => second.some((other) => compare(one.start, other.start) === 0));
  }
}
