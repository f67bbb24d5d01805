import { parseArgs } from 'node:util';
import { listOf, nearest, quote, TOKEN } from '#core/tooling';
import { parseRequest, type RequestToExplain } from './request';

export type Command = keyof typeof COMMANDS;

/** What the user asked for, as plain data that can be sent to another process. */
export interface Invocation {
  readonly command: Command;
  /** Empty for `config`. For `diff` it is AFTER, which may be a snapshot. */
  readonly module: string;
  /** For `diff`: BEFORE. It is `undefined` under `--from-express`. */
  readonly before: string | undefined;
  readonly exportName: string | undefined;
  readonly configFile: string | undefined;
  readonly json: boolean;
  readonly request: RequestToExplain | undefined;
  readonly apiVersion: string | undefined;
  readonly title: string | undefined;
  /** For `openapi`, as are the next two. */
  readonly servers: readonly string[];
  readonly tags: readonly string[];
  readonly versionInPath: boolean;
  /** For `routes`. An empty list means all methods. */
  readonly methods: readonly string[];
  readonly pathText: string | undefined;
  readonly strict: boolean;
  /** For `snapshot`: each route keeps its file and line. */
  readonly locations: boolean;
}

const FLAGS = {
  header: { type: 'string', short: 'H', multiple: true },
  'api-version': { type: 'string' },
  method: { type: 'string', short: 'm', multiple: true },
  path: { type: 'string', short: 'p' },
  strict: { type: 'boolean' },
  title: { type: 'string' },
  server: { type: 'string', multiple: true },
  tag: { type: 'string', multiple: true },
  'version-in-path': { type: 'boolean' },
  locations: { type: 'boolean' },
  'from-express': { type: 'boolean' },
  export: { type: 'string' },
  config: { type: 'string', short: 'c' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

const COMMANDS = {
  routes: {
    operands: 'MODULE',
    least: 1,
    most: 1,
    flags: ['export', 'method', 'path', 'api-version'],
  },
  explain: { operands: 'MODULE [METHOD] URL', least: 2, most: 3, flags: ['export', 'header'] },
  check: { operands: 'MODULE', least: 1, most: 1, flags: ['export', 'strict'] },
  openapi: {
    operands: 'MODULE',
    least: 1,
    most: 1,
    flags: ['export', 'api-version', 'title', 'server', 'tag', 'version-in-path'],
  },
  snapshot: { operands: 'MODULE', least: 1, most: 1, flags: ['export', 'locations'] },
  diff: {
    operands: 'BEFORE AFTER',
    least: 2,
    most: 2,
    flags: ['export', 'strict', 'from-express'],
  },
  config: { operands: '[--config FILE]', least: 0, most: 0, flags: [] },
};
const FROM_EXPRESS = { ...COMMANDS.diff, operands: '--from-express MODULE', least: 1, most: 1 };
const FLAGS_OF_ALL = ['config', 'json'];

export function parseArguments(args: readonly string[]): Invocation | 'help' | 'version' {
  checkFlags(args);
  const { values, positionals } = parseArgs({
    args: [...args],
    options: FLAGS,
    allowPositionals: true,
  });
  const [name, ...operands] = positionals;
  if (values.help || name === 'help') return 'help';
  if (values.version && name === undefined) return 'version';

  const command = checkCommand(name);
  const {
    least,
    most,
    operands: usage,
    flags,
  } = command === 'diff' && values['from-express'] ? FROM_EXPRESS : COMMANDS[command];
  const stray = Object.keys(values).find((flag) => ![...flags, ...FLAGS_OF_ALL].includes(flag));
  if (stray !== undefined) {
    const meansApi = stray === 'version' && (command === 'openapi' || command === 'routes');
    const advice = meansApi ? 'Did you mean --api-version?' : 'See bestmatch --help.';
    throw new Error(`${quote(command)} takes no --${stray}. ${advice}`);
  }
  if (operands.length < least || operands.length > most) {
    const fault = operands.length < least ? 'Too few arguments' : `Stray ${quote(operands[most])}`;
    throw new Error(`${fault}. Write: bestmatch ${command} ${usage}`);
  }
  const before = command === 'diff' && operands.length > 1 ? operands.shift() : undefined;
  const [module = '', ...target] = operands;
  return {
    command,
    module,
    before,
    exportName: values.export,
    configFile: values.config,
    json: values.json ?? false,
    request: command === 'explain' ? parseRequest(target, values.header ?? []) : undefined,
    apiVersion: values['api-version'],
    title: values.title,
    servers: values.server ?? [],
    tags: values.tag ?? [],
    versionInPath: values['version-in-path'] ?? false,
    methods: (values.method ?? []).flatMap((list) => list.split(',')).map(checkMethod),
    pathText: values.path,
    strict: values.strict ?? false,
    locations: values.locations ?? false,
  };
}

function checkMethod(text: string): string {
  if (TOKEN.test(text.trim())) return text.trim().toUpperCase();
  throw new Error(`${quote(text)} is no method. Write --method GET, or --method PUT,PATCH.`);
}

function checkCommand(name: string | undefined): Command {
  const known = Object.keys(COMMANDS);
  if (name !== undefined && known.includes(name)) return name as Command;
  const meant = name && nearest(name, known);
  const fault = name === undefined ? 'Name a command.' : `There is no command ${quote(name)}.`;
  const advice = `Write ${listOf(known)}, or see bestmatch --help.`;
  throw new Error(`${fault} ${meant ? `Did you mean ${quote(meant)}?` : advice}`);
}

/**
 * Checks the flags before `parseArgs` does, whose messages run to several lines and suggest
 * nothing.
 */
function checkFlags(args: readonly string[]): void {
  const { tokens } = parseArgs({ args: [...args], options: FLAGS, strict: false, tokens: true });
  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(FLAGS, name)) {
      const meant = name.length > 1 && nearest(name, Object.keys(FLAGS));
      const advice = meant ? `Did you mean --${meant}?` : 'See bestmatch --help.';
      throw new Error(`There is no option ${quote(rawName)}. ${advice}`);
    }
    const flag = FLAGS[name as keyof typeof FLAGS];
    if (flag.type === 'boolean') {
      if (value !== undefined) throw new Error(`${rawName} takes no value.`);
    } else if (!value || (!inlineValue && value.startsWith('-'))) {
      throw new Error(`${rawName} needs a value. See bestmatch --help.`);
    } else if (seen.has(name) && !('multiple' in flag)) {
      throw new Error(`${rawName} is given twice. Keep one.`);
    }
    seen.add(name);
  }
}
