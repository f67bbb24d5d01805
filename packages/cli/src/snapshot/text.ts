import { isRecord, printable, quote } from '#core/tooling';
import { FORMAT, LIST_FIELDS, PATH_FLAGS, VERSION, type Snapshot } from './format';

/** JSON with one line for each route, so that a change to a route is a change to one line. */
export function printSnapshot({ format, version, routers, routes, unknown }: Snapshot): string {
  const list = (items: readonly unknown[], indent?: number): string => {
    const texts = items.map((item) => JSON.stringify(item, undefined, indent));
    const lines = texts
      .join(',\n')
      .split('\n')
      .map((line) => `    ${printable(line)}`);
    return items.length === 0 ? '[]' : `[\n${lines.join('\n')}\n  ]`;
  };
  return `{
  "format": "${format}",
  "version": ${version},
  "routers": ${list(routers, 2)},
  "routes": ${list(routes)},
  "unknown": ${list(unknown)}
}`;
}

/** The snapshot has a later version of the format than this release can read. */
export class LaterFormatError extends Error {}

/** Parses a snapshot. An error's message is a sentence about the first thing that is wrong. */
export function parseSnapshot(text: string): Snapshot {
  const data = parseJson(text);
  if (!isRecord(data) || data.format !== FORMAT)
    throw new Error(`It has no "format": "${FORMAT}".`);
  if (Number.isInteger(data.version) && (data.version as number) > VERSION) {
    throw new LaterFormatError(
      `It has version ${String(data.version)} of the format, and this bestmatch reads up to ${VERSION}.`,
    );
  }
  SNAPSHOT(data, '');
  return data as unknown as Snapshot;
}

function parseJson(text: string): unknown {
  const lineAt = (offset: number): number => text.slice(0, offset).split('\n').length;
  if (text.trim() === '') throw new Error('It is empty.');
  const damage = text.indexOf('\uFFFD');
  if (damage >= 0) throw new Error(`Line ${lineAt(damage)} is not UTF-8.`);
  try {
    return JSON.parse(text);
  } catch (cause) {
    const marker = /^<{7} /m.exec(text);
    if (marker)
      throw new Error(`It has a merge conflict at line ${lineAt(marker.index)}.`, { cause });
    if (!/^\s*[{[]/.test(text)) {
      const [first] = text.trim().split('\n');
      throw new Error(`It starts with ${quote(first!.slice(0, 40))}, which is not JSON.`, {
        cause,
      });
    }
    const [, offset] = /at position (\d+)/.exec((cause as Error).message) ?? [];
    const where = offset === undefined ? '' : ` at line ${lineAt(Number(offset))}`;
    throw new Error(`It is cut short, or is not JSON${where}.`, { cause });
  }
}

/** Throws unless a value, found at `key`, has the right type. */
type Check = (value: unknown, key: string) => void;

const is =
  (wanted: string, test: (value: unknown) => boolean): Check =>
  (value, key) => {
    if (test(value)) return;
    throw new Error(
      value === undefined
        ? `It lacks ${key}.`
        : `Its ${key} is ${quote(value)}, and not ${wanted}.`,
    );
  };
const text = is('text', (value) => typeof value === 'string');
const number = is('a number', Number.isFinite);
const flag = is('true or false', (value) => typeof value === 'boolean');
const record = is('an object', isRecord);
const oneOf = (...choices: unknown[]): Check =>
  is(choices.map(quote).join(' or '), (value) => choices.includes(value));

const listOf =
  (item: Check): Check =>
  (value, key) => {
    is('a list', Array.isArray)(value, key);
    (value as unknown[]).forEach((one, i) => item(one, `${key}[${i}]`));
  };
const texts = listOf(text);

const object =
  (required: Record<string, Check>, optional: Record<string, Check> = {}): Check =>
  (value, key) => {
    record(value, key);
    const fields = value as Record<string, unknown>;
    const known = new Map(Object.entries({ ...required, ...optional }));
    for (const name of new Set([...Object.keys(required), ...Object.keys(fields)])) {
      const fullKey = key === '' ? name : `${key}.${name}`;
      const check = known.get(name);
      if (!check) throw new Error(`It has ${quote(fullKey)}, which is not part of the format.`);
      check(fields[name], fullKey);
    }
  };

const NATIVE_PATH = object(
  { source: text },
  {
    pattern: text,
    outerSegments: number,
    flags: listOf(oneOf(...PATH_FLAGS)),
    tail: oneOf('slash', 'text'),
    regex: text,
    beats: texts,
    losesTo: texts,
  },
);

const ROUTE = object(
  {
    router: text,
    path: listOf((value, key) => (isRecord(value) ? NATIVE_PATH : text)(value, key)),
  },
  {
    method: texts,
    ...Object.fromEntries(LIST_FIELDS.map((field) => [field, texts])),
    version: text,
    deprecated: record,
    conditions: texts,
    order: number,
    name: text,
    takesOptions: flag,
    ordered: oneOf('answers', 'mayPassOn'),
    when: texts,
    file: text,
    line: number,
  },
);

const ROUTER = object(
  { id: text },
  {
    in: text,
    mount: listOf(
      object({ source: text }, { pattern: text, options: record, fromRoot: flag, earlier: texts }),
    ),
    native: flag,
    unranked: oneOf('routes', 'guards'),
    options: record,
    interceptors: listOf(object({ name: text }, { path: texts, exclude: texts, when: text })),
  },
);

const SNAPSHOT = object({
  format: text,
  version: oneOf(VERSION),
  routers: listOf(ROUTER),
  routes: listOf(ROUTE),
  unknown: texts,
});
