import type { SemVer } from 'semver';
import { checkOption } from '../errors/check';
import { semver } from '../libraries/on-demand';
import type { VersionFormat } from '../types/options';

export interface Version {
  /** As written, less the `v` before a number. */
  readonly text: string;
  /** The parsed form, which only the version's own format understands. */
  readonly value: unknown;
}

/** A way to write and order versions. Reading a client's text never throws. */
export interface Format {
  /** A version to show in messages. The user's own format has none. */
  readonly example: string | undefined;
  /** The text between the ranges of a route, as in `1, 3+`. No version contains it. */
  readonly separator: string;
  read(text: string): Version | undefined;
  /** Reads a client's range, such as `1.x`, and gives a test for the versions in it. */
  readRange?(text: string): ((version: Version) => boolean) | undefined;
  compare(a: Version, b: Version): number;
  /**
   * A key that equal versions share. Do not call this with a request's version, since the user's
   * own format remembers every version that it is given.
   */
  key(version: Version): string;
  /**
   * The text that asks for this version alone. Under semver that is `1.0.0`, since `1` is a range.
   */
  exact(version: Version): string;
  /** One spelling for all equal versions. The user's own format has none. */
  plain?(version: Version): string;
}

/** The longest text that is read as a semantic version, a range, or a date with its label. */
const MAX_LENGTH = 100;

const MAX_DIGITS = 15;
const ZERO = 0x30;
const DOT = 0x2e;

type Parts = [major: number, minor: number, patch: number];

const numbers: Format = {
  example: '1',
  separator: ', ',
  // This is parsed by hand, because it runs for every versioned request and a regex is slower.
  read(written) {
    const text = withoutV(written);
    const value: Parts = [0, 0, 0];
    let part = 0;
    let digits = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === DOT && digits > 0 && ++part < value.length) digits = 0;
      else if (code < ZERO || code > ZERO + 9 || ++digits > MAX_DIGITS) return undefined;
      else value[part] = value[part]! * 10 + code - ZERO;
    }
    return digits > 0 ? { text, value } : undefined;
  },
  compare(first, second) {
    const a = first.value as Parts;
    const b = second.value as Parts;
    return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
  },
  key: ({ value }) => (value as Parts).join('.'),
  exact: ({ text }) => text,
  plain: ({ value }) => (value as Parts).join('.').replace(/(\.0)+$/, ''),
};

/** Up to three numbers, then Kubernetes' `beta1`, or semver's own `-rc.1` and `+build`. */
const SEMANTIC = /^(\d+)(?:\.(\d+))?(?:\.(\d+))?(?:(alpha|beta|rc)(\d+)?|([-+][\w.+-]+))?$/;
const PARTIAL = /^\d+(?:\.\d+)?$/;

const semantic: Format = {
  example: '1.0.0',
  separator: ', ',
  read(written) {
    const text = withoutV(written);
    const found = text.length <= MAX_LENGTH && SEMANTIC.exec(text);
    if (!found) return undefined;
    const [, major, minor = 0, patch = 0, stage, step, rest = ''] = found;
    const tail = stage ? `-${stage}${step ? `.${step}` : ''}` : rest;
    const value = semver().parse(`${major}.${minor}.${patch}${tail}`);
    return value ? { text, value } : undefined;
  },
  readRange(written) {
    const text = withoutV(written);
    // The library reads an empty alternative, as in `1 ||`, as any version at all.
    if (text.length > MAX_LENGTH || text.split('||').some((part) => !part.trim())) return undefined;
    if (!PARTIAL.test(text) && semantic.read(written)) return undefined;
    try {
      const range = new (semver().Range)(text);
      return ({ value }) => range.test(value as SemVer);
    } catch {
      return undefined;
    }
  },
  compare: (a, b) => (a.value as SemVer).compare(b.value as SemVer),
  key: ({ value }) => (value as SemVer).version,
  exact: ({ text, value }) => (PARTIAL.test(text) ? (value as SemVer).version : text),
  plain: ({ value }) => (value as SemVer).version,
};

interface Day {
  readonly time: number;
  /** The label after a dash, in lower case. A label after a dot is only a name, and is dropped. */
  readonly preview: string | undefined;
}

const DATED = /^(.{10})(?:([-.])([a-z][\w-]*(?:\.[\w-]+)*))?$/i;

const dates: Format = {
  example: '2024-06-01',
  separator: ', ',
  read(text) {
    const [, day = '', mark, label] = (text.length <= MAX_LENGTH && DATED.exec(text)) || [];
    const time = parseDay(day);
    if (time === undefined) return undefined;
    const value: Day = { time, preview: mark === '-' ? label!.toLowerCase() : undefined };
    return { text, value };
  },
  compare(first, second) {
    const a = first.value as Day;
    const b = second.value as Day;
    if (a.time !== b.time || a.preview === b.preview) return a.time - b.time;
    return b.preview === undefined || (a.preview !== undefined && a.preview < b.preview) ? -1 : 1;
  },
  key: ({ value }) => `${(value as Day).time}/${(value as Day).preview ?? ''}`,
  exact: ({ text }) => text,
  plain({ text, value }) {
    const { preview } = value as Day;
    return text.slice(0, 10) + (preview ? `-${preview}` : '');
  },
};

/** Dates go before semver, which would read `2024-06-12` as a pre-release of 2024. */
const BUILT_IN = new Map([
  ['number', numbers],
  ['date', dates],
  ['semver', semantic],
]);

export function resolveFormat(option: unknown = 'number'): Format {
  const builtIn = BUILT_IN.get(option as string);
  if (builtIn) return builtIn;
  const format = option as Partial<VersionFormat> | null;
  if (typeof format?.parse === 'function' && typeof format.compare === 'function') {
    return custom(format as VersionFormat);
  }
  const advice =
    "Write 'number', 'semver', 'date' or an object with the functions parse and compare.";
  return checkOption.fail('versioning.format', option, advice);
}

/** The name of the first built-in format in which the text is a version. */
export function formatThatReads(text: string): string | undefined {
  const isImpossibleDay = /^\d{4}-\d\d-\d\d/.test(text) && !dates.read(text);
  return isImpossibleDay ? undefined : [...BUILT_IN].find(([, format]) => format.read(text))?.[0];
}

/** The time at which a day starts in UTC. `Date` alone would take 30 February for 1 March. */
export function parseDay(text: string): number | undefined {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text) ? time : undefined;
}

function withoutV(text: string): string {
  return text[0] === 'v' || text[0] === 'V' ? text.slice(1) : text;
}

function custom(format: VersionFormat): Format {
  /**
   * The values seen so far, sorted. Only `compare` knows which are equal, so each gets a number.
   */
  const keyed: { readonly value: unknown; readonly key: string }[] = [];
  return {
    example: undefined,
    // A comma may be part of a version, as in `June 1, 2024`.
    separator: ' || ',
    read(text) {
      try {
        const value = format.parse(text);
        const unreadable = value === undefined || value === null || Number.isNaN(value);
        return unreadable ? undefined : { text, value };
      } catch {
        return undefined;
      }
    },
    compare: (a, b) => format.compare(a.value, b.value),
    key({ value }) {
      let [low, high] = [0, keyed.length];
      while (low < high) {
        const middle = (low + high) >>> 1;
        const verdict = format.compare(keyed[middle]!.value, value);
        if (verdict === 0) return keyed[middle]!.key;
        if (verdict < 0) low = middle + 1;
        else high = middle;
      }
      keyed.splice(low, 0, { value, key: String(keyed.length) });
      return keyed[low]!.key;
    },
    exact: ({ text }) => text,
  };
}
