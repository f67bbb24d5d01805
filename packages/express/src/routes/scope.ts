import {
  conditionsText,
  Engine,
  joinPaths,
  leadingPath,
  namesIn,
  parse,
  profileHolds,
  ROOT,
  type FullMapping,
  type RouteRequest,
  type Settings,
  type Syntax,
} from '#core/adapter';

/** A router itself, or one of its groups. */
export class Scope {
  /** Its full paths, under the prefix that its own mapping earns. */
  readonly home: readonly string[];
  /** Its full paths under any prefix, since each route may earn another. */
  readonly anywhere: readonly string[];
  /** The variables of those paths. */
  readonly variables: readonly string[];
  readonly syntax: Syntax;
  readonly profileHolds: boolean;
  private gate: Engine<undefined> | undefined = undefined;

  constructor(
    private readonly settings: Settings,
    readonly mapping: FullMapping = ROOT,
    readonly parent: Scope | undefined = undefined,
  ) {
    const { contextPath, prefixes, grammar, profiles } = settings;
    const under = (leading: string): string[] => mapping.path.map((own) => joinPaths(leading, own));
    const prefixed = parent ? prefixes.map(({ path }) => joinPaths(contextPath, path)) : [];
    this.home = under(parent ? leadingPath(mapping, settings) : contextPath);
    this.anywhere = [
      ...new Set([...this.home, ...[...prefixed, contextPath].flatMap(under)]),
    ].filter((path) => this.home.includes(path) || isPattern(path, settings));
    this.variables = [
      ...new Set(this.anywhere.flatMap((path) => parse(path, grammar).segments.flatMap(namesIn))),
    ];
    this.syntax = mapping.syntax ?? settings.syntax;
    this.profileHolds = mapping.profile === undefined || profileHolds(mapping.profile, profiles);
  }

  /** Whether a request under the group's path passes the group's conditions. */
  admits(request: RouteRequest): boolean {
    if (conditionsText(this.mapping) === '') return true;
    if (!this.gate) {
      this.gate = new Engine(this.settings);
      this.gate.add('/**', undefined, { group: this.mapping, takesOptions: true });
    }
    return this.gate.match(request).matched;
  }
}

/** A prefix that has a variable of the same name as the group's can hold none of its routes. */
function isPattern(path: string, { grammar }: Settings): boolean {
  try {
    parse(path, grammar);
    return true;
  } catch {
    return false;
  }
}
