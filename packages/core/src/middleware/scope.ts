import { conditionsText } from '../conditions/rules';
import { Engine, type Outcome } from '../engine/engine';
import { asList, checkField } from '../errors/check';
import { checkMapping, combine, combineGroup, joinPaths, ROOT } from '../mapping/combine';
import { profileHolds } from '../mapping/profile';
import { leadingPath, readOwnPaths, toRoutePattern } from '../mapping/route-paths';
import type { Settings } from '../options/settings';
import { decode } from '../path/escape';
import { isDotSegment, searchOf } from '../path/read';
import { variantsOf, type RoutePattern } from '../path/variant';
import type { NativePathReader, NativePattern, Syntax } from '../pattern/native-pattern';
import { namesIn, parse } from '../pattern/parse';
import type { FullMapping } from '../types/mapping';
import type { RouteRequest } from '../types/request';
import { MiddlewarePath, MountPath, wholePath } from './middleware-path';
import type { MountMatcher, OnePath } from './middleware-path';

/** Reads paths in a framework's own syntax. */
export interface NativeSyntax {
  readonly readRoute: NativePathReader;
  /** Gives the path in our grammar if that can say it, or else the framework's matcher. */
  readMount(path: string | RegExp, syntax: Syntax): string | MountMatcher;
  /** This syntax as a router reads it that ignores case and trailing slashes. */
  readonly loose: NativeSyntax;
}

/** A group's middleware has two sets of paths. Outside a group they are the same. */
export interface ScopedPath {
  /** If a route of the group won, they include every prefix. */
  readonly forGroupRoutes: MiddlewarePath;
  /** Otherwise they are only the group's own. */
  readonly forOtherRequests: MiddlewarePath;
}

/** A router or one of its groups, in a framework that has middleware with paths of its own. */
export class Scope {
  readonly profileHolds: boolean;
  /** The variables of its paths. */
  readonly variables: readonly string[];
  /** The scope's full paths, under the prefix that applies to its own mapping. */
  private readonly home: readonly string[];
  /** The scope's full paths under every prefix, since each of its routes may get another prefix. */
  private readonly anywhere: readonly string[];
  readonly syntax: Syntax;
  /** A table that tests the group's conditions. Its one route takes any path in the group. */
  private gate: Engine<undefined> | undefined = undefined;

  constructor(
    private readonly settings: Settings,
    private readonly native: NativeSyntax,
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

  get hasConditions(): boolean {
    return conditionsText(this.mapping) !== '';
  }

  group(given: unknown): Scope {
    const { settings, native, mapping } = this;
    return new Scope(settings, native, combineGroup(mapping, given, settings), this);
  }

  /** Reads a mapping that has no method yet. With `checksPaths`, a wrong path throws now. */
  readMapping(given: unknown, checksPaths: boolean): Record<string, unknown> {
    const { settings } = this;
    const mapping = checkMapping(given);
    if (!checksPaths) return mapping;
    const { syntax = this.syntax } = combine(this.mapping, mapping, [], settings);
    for (const own of readOwnPaths(mapping.path, syntax, this.native.readRoute)) {
      for (const outer of this.mapping.path) toRoutePattern(outer, own, settings);
    }
    return mapping;
  }

  /** Reads the path of middleware that takes the start of a request's path, as `use` does. */
  mountPath(given: unknown): ScopedPath {
    const written = asList<unknown>(given).flat(Infinity);
    if (written.length === 0) checkField.fail('path', given, "Write one such as '/admin'.");
    return this.scoped((outer, settings, native) =>
      written.map((own) => {
        if (typeof own !== 'string' && !(own instanceof RegExp)) {
          const advice = "Write a pattern such as '/admin'. For conditions, use group.";
          checkField.fail('path', own, advice);
        }
        return new MountPath(outer, String(own), native.readMount(own, this.syntax), settings);
      }),
    );
  }

  /**
   * Reads the path of middleware that takes a whole path, as `all` does. It is fitted to canonical
   * paths, which have no suffix.
   */
  wholePath(given: unknown): ScopedPath {
    return this.scoped((outer, settings, native) => {
      const trailingSlashMatch = settings.trailingSlashMatch !== false;
      return (
        readOwnPaths(given, this.syntax, native.readRoute)
          .map((own) => toRoutePattern(outer, own, settings))
          .flatMap((own) => variantsOf(own, { suffixPatternMatch: false, trailingSlashMatch }))
          // A wildcard takes a trailing slash before the rule for trailing slashes does.
          .sort((a, b) => Number(a.added !== 'nothing') - Number(b.added !== 'nothing'))
          .map((variant) => wholePath(variant, settings))
      );
    });
  }

  /** The patterns of a route that the framework itself fits, which no group or prefix moves. */
  patternsOf(natives: readonly NativePattern[]): RoutePattern[] {
    return natives.map((native) => toRoutePattern('', native, this.settings));
  }

  /** Its paths under any prefix and without its conditions, for a table that has no prefixes. */
  pathsAlone(): FullMapping {
    const { meta, tags } = this.mapping;
    return { ...ROOT, path: this.anywhere, syntax: this.syntax, meta, tags };
  }

  /**
   * Tests a request against the scope's conditions, if it has any. `path` is one that the scope's
   * middleware fits. That middleware may be a guard, so neither a fault in the path nor a preflight
   * changes the answer.
   */
  admit(request: RouteRequest, path: string): Outcome<unknown> | undefined {
    if (!this.gate) return undefined;
    const mended = path.replace(/[^/]+/g, (sent) =>
      sent.split(';').some((part) => isDotSegment(decode(part) ?? '.')) ? '-' : sent,
    );
    const { 'access-control-request-method': _asked, ...headers } = request.headers ?? {};
    const { method, hostname, trustsProxy, url: sent = '' } = request;
    const url = mended + searchOf(sent);
    return this.gate.match({ method, hostname, trustsProxy, headers, url });
  }

  private scoped(
    read: (outer: string, settings: Settings, native: NativeSyntax) => OnePath[],
  ): ScopedPath {
    const under = (outers: readonly string[]): MiddlewarePath =>
      new MiddlewarePath((settings, isLoose) => {
        const native = isLoose ? this.native.loose : this.native;
        return outers.flatMap((outer) => read(outer, settings, native));
      }, this.settings);
    const forOtherRequests = under(this.home);
    if (!this.gate && this.profileHolds && this.hasConditions) {
      this.gate = new Engine({ ...this.settings, maxUrlLength: Infinity });
      this.gate.add('/**', undefined, { group: this.mapping, takesOptions: true });
    }
    const isEverywhereAtHome = this.anywhere.length === this.home.length;
    const forGroupRoutes = isEverywhereAtHome ? forOtherRequests : under(this.anywhere);
    return { forGroupRoutes, forOtherRequests };
  }
}

/**
 * False if a prefix repeats the name of one of the group's variables. None of the group's routes
 * can be under that prefix.
 */
function isPattern(path: string, { grammar }: Settings): boolean {
  try {
    parse(path, grammar);
    return true;
  } catch {
    return false;
  }
}
