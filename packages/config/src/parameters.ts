import type { BestmatchError, Interceptor, Options } from 'bestmatch';

type Modules = string | readonly string[];

/** Modules by kind, as `import` would name them. `null` takes away the inherited ones. */
export interface Strategies {
  comparator?: string | null;
  versionResolvers?: Modules | null;
  /** Your own kinds, for `loadStrategies`. */
  [kind: string]: Modules | null | undefined;
}

/** Part of the options, to be merged over other parts. `null` puts the default back. */
type Part<Whole> = {
  [Key in keyof Whole]?: Key extends 'versioning' | 'contentNegotiation'
    ? Part<NonNullable<Whole[Key]>> | null | undefined
    : Whole[Key] | null;
};

/** An interceptor whose functions may be given as the names of the modules that export them. */
interface ConfiguredInterceptor extends Omit<Interceptor, 'when' | 'handler'> {
  when?: Interceptor['when'] | string;
  handler: Interceptor['handler'] | string;
}

/** What a config file holds. */
export interface Config extends Part<Omit<Options, 'interceptors'>> {
  /** These interceptors run after those of the lower sources. `null` takes the lower ones away. */
  interceptors?: readonly ConfiguredInterceptor[] | null | undefined;
  /** Packages or files whose config goes underneath this one. A later one beats an earlier one. */
  extends?: Modules;
  strategies?: Strategies | null;
}

export interface LoadParameters {
  /** Where the search for a config file starts. By default, the working directory. */
  cwd?: string | URL;
  /** By default, `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** These beat every other source. */
  overrides?: Omit<Config, 'extends'>;
  /** The argument for each strategy module's `create`. */
  context?: unknown;
  /** Called for a strategy that failed to load, which is then left out. Throw to stop the load. */
  onLoadError?: (error: BestmatchError, name: string) => unknown;
}
