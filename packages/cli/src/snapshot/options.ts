import type { Options } from 'bestmatch';
import { asList, compareText, isRecord, type Engine } from '#core/tooling';
import { FUNCTION } from './format';

type Data = Record<string, unknown>;

/**
 * Which options a snapshot keeps. The others have already been applied to the routes, act after a
 * route is chosen, or are stored apart, as `interceptors` is.
 */
const IS_KEPT: Record<keyof Options, boolean> = {
  alwaysUseFullPath: true,
  caseSensitive: true,
  comparator: true,
  contentNegotiation: true,
  contextPath: true,
  ignoreDuplicateSlashes: true,
  maxUrlLength: true,
  regex: true,
  removeSemicolonContent: true,
  suffixPatternMatch: true,
  trailingSlashMatch: true,
  variableTypes: true,
  versioning: true,
  interceptors: false,
  linkPrefix: false,
  onConflict: false,
  onMismatch: false,
  prefixes: false,
  preserveUrl: false,
  profiles: false,
  recordLocations: false,
  syntax: false,
};

/** In the examples of a diff, this header stands for what a function of the user's would read. */
const SUPPOSED_VERSION = 'Supposed-Version';

/** The options of a table that decide where a request goes, as JSON data. */
export function optionsOf(engine: Engine<unknown>): Data {
  const { given, trailingSlashMatch } = engine.settings;
  const options = Object.fromEntries(
    Object.entries(given).filter(([key]) => IS_KEPT[key as keyof Options]),
  );
  // Express's `strict` overrides this option.
  options.trailingSlashMatch = trailingSlashMatch || undefined;
  const { versioning } = options;
  if (isRecord(versioning) && Object(versioning.format) === versioning.format) {
    options.versioning = { ...versioning, format: { order: versionsInOrder(engine, versioning) } };
  }
  return toData(options) as Data;
}

/** A value as JSON data with sorted keys. A function, a date and `Infinity` get a stand-in. */
export function toData(value: unknown): unknown {
  if (typeof value === 'function') return FUNCTION;
  if (value instanceof Date) return value.toISOString();
  if (value === Infinity) return Number.MAX_SAFE_INTEGER;
  if (Array.isArray(value)) return value.map(toData);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  entries.sort(([a], [b]) => compareText(a, b));
  return Object.fromEntries(entries.map(([key, inner]) => [key, toData(inner)]));
}

/**
 * The stand-in for a user's own format: the versions in use, lowest first, with equal ones
 * together.
 */
function versionsInOrder({ routes, settings }: Engine<unknown>, option: Data): string[][] {
  const { format } = settings.versioning!;
  const ranges = routes.flatMap(({ mapping }) => mapping.version?.split(format.separator) ?? []);
  const texts = [
    ...ranges.flatMap((range) => range.replace(/\+$/, '').split('..')),
    ...[option.default, ...asList(option.supported), ...Object.values(option.aliases ?? {})],
    ...Object.keys(option.deprecated ?? {}),
  ].filter((text) => typeof text === 'string');
  const versions = [...new Set(texts)].sort(compareText).flatMap((text) => format.read(text) ?? []);
  const groups = new Map<string, string[]>();
  for (const version of versions.sort(format.compare)) {
    const key = format.key(version);
    groups.set(key, [...(groups.get(key) ?? []), version.text]);
  }
  return [...groups.values()];
}

/** Restores the options, with a stand-in for each function. `note` gets a sentence about each. */
export function withStandIns(data: Readonly<Data>, note: (sentence: string) => void): Data {
  const options = { ...data };
  if (options.comparator === FUNCTION) {
    delete options.comparator;
    note('A comparator of your own ranks the patterns. The default one is used in its place.');
  }
  if (!isRecord(options.versioning)) return options;

  const versioning = (options.versioning = { ...options.versioning });
  if (asList(versioning.from).includes(FUNCTION)) {
    const standIn = { header: SUPPOSED_VERSION };
    versioning.from = asList(versioning.from).map((one) => (one === FUNCTION ? standIn : one));
    note(`A function of yours reads the version. The header ${SUPPOSED_VERSION} stands for it.`);
  }
  if (versioning.default === FUNCTION) {
    delete versioning.default;
    note('A function of yours gives the default version. It is supposed to give none.');
  }
  if (isRecord(versioning.format)) {
    const order = asList(versioning.format.order);
    versioning.format = {
      parse(text: string) {
        const rank = order.findIndex((equal) => asList(equal).includes(text));
        return rank < 0 ? undefined : rank;
      },
      compare: (a: number, b: number) => a - b,
    };
    note('A function of yours is given as versioning.format.');
  }
  return options;
}
