import { hostRule } from '../conditions/host';
import { Conditions, conditionsText } from '../conditions/rules';
import { checkField } from '../errors/check';
import { quote } from '../errors/text';
import { checkMapping, combine, joinPaths, ROOT } from '../mapping/combine';
import { TableRoute } from '../mapping/route';
import { leadingPath, readOwnPaths, sourceOf, toRoutePattern } from '../mapping/route-paths';
import { samePattern, signatureOf } from '../mapping/sameness';
import type { Settings } from '../options/settings';
import type { NativePathReader } from '../pattern/native-pattern';
import { namesIn } from '../pattern/parse';
import type { FullMapping } from '../types/mapping';
import type { SourceLocation } from '../types/result';

export interface AddOptions {
  /** From `group`. */
  readonly group?: FullMapping | undefined;
  /** A route with no method takes OPTIONS too, as a framework's `all` does. */
  readonly takesOptions?: boolean;
}

/** When a route was added, and where. */
interface Origin {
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
    { index, locate }: Origin,
  ): TableRoute<Handler> {
    const { settings } = this;
    const { group = ROOT, takesOptions = false } = options;
    const inner = checkMapping(given);
    const fields = combine(group, inner, group.path, settings);
    const own = readOwnPaths(inner.path, fields.syntax ?? settings.syntax, this.readPath);

    const unprefixed = (): string[] =>
      group.path.flatMap((outer) => own.map((path) => joinPaths(outer, sourceOf(path))));
    const leading = leadingPath(
      settings.prefixes.length > 0 ? { ...fields, path: unprefixed() } : fields,
      settings,
    );
    const patterns = group.path
      .flatMap((outer) =>
        own.map((path) => toRoutePattern(joinPaths(leading, outer), path, settings)),
      )
      .filter((pattern, i, all) => all.findIndex((other) => samePattern(pattern, other)) === i);
    const mapping = { ...fields, path: [...new Set(patterns.map(({ source }) => source))] };

    const conditions = this.conditionsOf(mapping, takesOptions);
    const hostNames = conditions.of(hostRule)?.flatMap(({ segments }) => segments.flatMap(namesIn));
    const clash = hostNames?.find((name) =>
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
      locate,
      signatureOf(mapping, conditions, settings),
    );
  }

  /** Lets go of all that routes share, or a table whose routes come and go would grow for ever. */
  forget(): void {
    this.conditions.clear();
    this.settings.grammar.segments.clear();
    this.settings.hostGrammar.segments.clear();
  }

  private conditionsOf(mapping: FullMapping, takesOptions: boolean): Conditions {
    if (mapping.conditions.length > 0) return new Conditions(mapping, this.settings, takesOptions);
    // The order of `produces` counts, and the text is sorted.
    const key = `${takesOptions} ${mapping.produces.join()}${conditionsText(mapping)}`;
    let conditions = this.conditions.get(key);
    if (!conditions)
      this.conditions.set(key, (conditions = new Conditions(mapping, this.settings, takesOptions)));
    return conditions;
  }
}
