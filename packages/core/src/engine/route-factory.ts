import { hostRule, hostVariableNames } from '../conditions/host';
import { Conditions, conditionsText } from '../conditions/rules';
import { checkField } from '../errors/check';
import { quote } from '../errors/text';
import { checkMapping, combine, joinPaths, ROOT } from '../mapping/combine';
import { TableRoute, type Ordered } from '../mapping/route';
import { leadingPath, readOwnPaths, sourceOf, toRoutePattern } from '../mapping/route-paths';
import { samePattern, conditionsKeyOf } from '../mapping/sameness';
import type { Settings } from '../options/settings';
import type { RoutePattern } from '../path/variant';
import type { NativePathReader } from '../pattern/native-pattern';
import { namesIn } from '../pattern/parse';
import type { FullMapping } from '../types/mapping';
import type { SourceLocation } from '../types/result';

export interface AddOptions {
  /** The route's group, as `Engine.group` gave it. */
  readonly group?: FullMapping | undefined;
  /** A route with no method takes OPTIONS too, as a framework's `all` does. */
  readonly takesOptions?: boolean;
  /** The route keeps its framework's order among the others that have this. */
  readonly ordered?: Ordered | undefined;
  /** For a route that is copied from elsewhere: its patterns, which are taken as they are. */
  readonly patterns?: readonly RoutePattern[] | undefined;
  /** Where the route was added, if that was not the call that adds it to this table. */
  readonly locate?: (() => SourceLocation | undefined) | undefined;
}

/** When a route was added, and where. */
interface AddedAt {
  readonly index: number;
  readonly locate: (() => SourceLocation | undefined) | undefined;
}

/** Checks a mapping as the user wrote it, and makes a route of it. */
export class RouteFactory {
  /** Routes that ask the same of a request share their conditions. */
  private readonly conditions = new Map<string, Conditions>();

  constructor(
    private readonly settings: Settings,
    private readonly readPath: NativePathReader | undefined,
  ) {}

  create<Handler>(
    given: unknown,
    handler: Handler,
    options: AddOptions,
    { index, locate }: AddedAt,
  ): TableRoute<Handler> {
    const { settings } = this;
    const { group = ROOT, takesOptions = false } = options;
    const inner = checkMapping(given);
    const fields = combine(group, inner, group.path, settings);
    const patterns = options.patterns ?? this.patternsOf(inner.path, fields, group);
    const mapping = { ...fields, path: [...new Set(patterns.map(({ source }) => source))] };

    const conditions = this.conditionsOf(mapping, takesOptions);
    const hostNames = hostVariableNames(conditions.of(hostRule));
    const clash = hostNames.find((name) =>
      patterns.some(({ pattern }) => pattern.segments.flatMap(namesIn).includes(name)),
    );
    if (clash)
      checkField.fail(
        'host',
        mapping.host.join(),
        `The path has a variable ${quote(clash)} too. Rename one of them.`,
      );

    return new TableRoute(
      handler,
      mapping,
      patterns,
      conditions,
      index,
      options.locate ?? locate,
      conditionsKeyOf(mapping, conditions, settings),
      options.ordered,
    );
  }

  /**
   * Empties the maps of shared parts. Otherwise a table whose routes come and go would keep
   * growing.
   */
  forget(): void {
    this.conditions.clear();
    this.settings.grammar.segments.clear();
    this.settings.hostGrammar.segments.clear();
  }

  /** Each path of a mapping, behind the context path, its prefix and each path of its group. */
  private patternsOf(paths: unknown, fields: FullMapping, group: FullMapping): RoutePattern[] {
    const { settings } = this;
    const own = readOwnPaths(paths, fields.syntax ?? settings.syntax, this.readPath);
    const unprefixed = (): string[] =>
      group.path.flatMap((outer) => own.map((path) => joinPaths(outer, sourceOf(path))));
    const leading = leadingPath(
      settings.prefixes.length > 0 ? { ...fields, path: unprefixed() } : fields,
      settings,
    );
    return group.path
      .flatMap((outer) =>
        own.map((path) => toRoutePattern(joinPaths(leading, outer), path, settings)),
      )
      .filter((pattern, i, all) => all.findIndex((other) => samePattern(pattern, other)) === i);
  }

  private conditionsOf(mapping: FullMapping, takesOptions: boolean): Conditions {
    if (mapping.conditions.length > 0) return new Conditions(mapping, this.settings, takesOptions);
    // `conditionsText` sorts each list, but the order of `produces` matters, so it is added here.
    const key = `${takesOptions} ${mapping.produces.join()}${conditionsText(mapping)}`;
    let conditions = this.conditions.get(key);
    if (!conditions)
      this.conditions.set(key, (conditions = new Conditions(mapping, this.settings, takesOptions)));
    return conditions;
  }
}
