import { checkOption } from '../errors/check';
import type { VersionFormat } from '../types/options';

export interface Version {
  /** As written, less the `v` of a number. */
  readonly text: string;
  readonly value: unknown;
}

/** A format with everything that messages need, which never throws on a request's text. */
export interface Format {
  readonly example: string | undefined;
  /** What stands between the ranges of a route. No version holds it. */
  readonly separator: string;
  read(text: string): Version | undefined;
  compare(a: Version, b: Version): number;
  /** Equal for equal versions. It is for those of routes and options, not of requests. */
  key(version: Version): string;
}

type Parts = [major: number, minor: number, patch: number];

const MAX_DIGITS = 15;
const ZERO = 0x30;
const DOT = 0x2e;

const numbers: Format = {
  example: '1',
  separator: ', ',
  key: ({ value }) => (value as Parts).join('.'),
  // By hand, because every versioned request pays for it, and a regex with groups is slower.
  read(written) {
    const text = written[0] === 'v' || written[0] === 'V' ? written.slice(1) : written;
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
};

const dates: Format = {
  example: '2024-06-01',
  separator: ', ',
  key: ({ value }) => String(value),
  read(text) {
    const value = parseDay(text);
    return value === undefined ? undefined : { text, value };
  },
  compare: (a, b) => (a.value as number) - (b.value as number),
};

/** The time at which a day starts in UTC. `Date` alone would take 30 February for 1 March. */
export function parseDay(text: string): number | undefined {
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text) ? time : undefined;
}

function custom(format: VersionFormat): Format {
  const seen: { version: Version; key: string }[] = [];
  return {
    example: undefined,
    separator: ' || ',
    key(version) {
      let [low, high] = [0, seen.length];
      while (low < high) {
        const middle = (low + high) >>> 1;
        const verdict = format.compare(seen[middle]!.version.value, version.value);
        if (verdict === 0) return seen[middle]!.key;
        if (verdict < 0) low = middle + 1;
        else high = middle;
      }
      seen.splice(low, 0, { version, key: String(seen.length) });
      return seen[low]!.key;
    },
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
  };
}

export function resolveFormat(option: unknown = 'number'): Format {
  if (option === 'number') return numbers;
  if (option === 'date') return dates;
  const format = option as Partial<VersionFormat> | null;
  if (typeof format?.parse === 'function' && typeof format.compare === 'function') {
    return custom(format as VersionFormat);
  }
  const advice = "Write 'number', 'date' or an object with the functions parse and compare.";
  return checkOption.fail('versioning.format', option, advice);
}
