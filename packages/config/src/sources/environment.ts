import { nearest, printable } from '#core/tooling';
import type { Loading } from '../check-parameters';
import { parseYaml } from '../files/yaml';
import { errorIn } from '../origin';
import { CONFIG, shapeAt, type ConfigShape } from '../shape';
import { camelCase, unquote } from '../typed-text';
import { toLayer, type ConfigLayer } from './layer';

/** Names the config file, in place of the search for one. */
export const FILE_VARIABLE = 'BESTMATCH_CONFIG';

const PREFIX = 'BESTMATCH_';
const NESTING = '__';

interface EnvVariable {
  readonly name: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

/**
 * Gives a layer for each variable. An empty variable counts as not set, since `X=${X}` in a
 * template leaves one behind.
 */
export function readEnvironment(
  env: Loading['env'],
  folder: string,
): { file: string | undefined; layers: ConfigLayer[] } {
  let file: string | undefined;
  const variables: EnvVariable[] = [];
  // The names are sorted, so that a variable comes after the one that it is nested in.
  for (const name of Object.keys(env).sort()) {
    if (!name.toUpperCase().startsWith(PREFIX)) continue;
    const text = unquote(String(env[name] ?? ''));
    if (text === '') continue;
    if (name.toUpperCase() === FILE_VARIABLE) file = text;
    else variables.push(readVariable(name, text));
  }
  const layers = joinVersionSources(variables).map(({ name, path, value }) => {
    const values = path.reduceRight((inner, key) => ({ [key]: inner }), value);
    return toLayer({ name, folder }, values);
  });
  return { file, layers };
}

function readVariable(name: string, text: string): EnvVariable {
  const path: string[] = [];
  let shape: ConfigShape = CONFIG;
  for (const part of name.slice(PREFIX.length).split(NESTING)) {
    const key: string | undefined =
      shape.kind === 'entries' ? shape.readKey?.(part) : camelCase(part);
    const inner: ConfigShape | undefined = key ? shapeAt(shape, key) : undefined;
    if (!key || !inner) throw errorIn(name, adviceOn(name, path, shape));
    path.push(key);
    shape = inner;
  }
  // A path such as `{tenant}` is text, so brackets count only where a list or object can stand.
  const isData = /^[[{]/.test(text) && (shape.kind !== 'value' || shape.item !== undefined);
  return { name, path, value: isData ? parseYaml(text, name) : /^null$/i.test(text) ? null : text };
}

/** `…FROM__HEADER` and `…FROM__QUERY` mean both. As two layers, one would replace the other. */
function joinVersionSources(variables: readonly EnvVariable[]): readonly EnvVariable[] {
  const sources = variables.filter(({ path }) => path[0] === 'versioning' && path[1] === 'from');
  if (sources.length < 2) return variables;
  const joined = {
    name: sources.map(({ name }) => name).join(' and '),
    path: ['versioning', 'from'],
    value: sources.flatMap(({ path: [, , kind], value }) => (kind ? { [kind]: value } : value)),
  };
  return [...variables.filter((variable) => !sources.includes(variable)), joined];
}

function adviceOn(name: string, known: readonly string[], shape: ConfigShape): string {
  const outer = name.split(NESTING, known.length).join(NESTING);
  if (shape.kind === 'entries' && !shape.readKey) {
    return `These keys do not fit in a name. Write ${printable(outer)}='{"/api": "rest"}'.`;
  }
  const start = outer === '' ? PREFIX : outer + NESTING;
  const endings = [
    ...(outer === '' ? [FILE_VARIABLE.slice(PREFIX.length)] : []),
    ...namesIn(shape),
  ];
  const ending = nearest(name.slice(start.length), endings);
  const meant = ending === undefined ? endings.length === 0 && outer : start + ending;
  const advice = meant
    ? `Did you mean ${printable(meant)}?`
    : `Unset it, or write an option as in ${PREFIX}CASE_SENSITIVE or ${PREFIX}VERSIONING__DEFAULT.`;
  return `No option has this name. ${advice}`;
}

function namesIn(shape: ConfigShape | undefined): string[] {
  if (shape?.kind !== 'fields') return shape?.kind === 'value' ? namesIn(shape.item) : [];
  return Object.entries(shape.fields).flatMap(([key, inner]) => {
    const part = key.replace(/[A-Z]/g, '_$&').toUpperCase();
    return [part, ...namesIn(inner).map((rest) => part + NESTING + rest)];
  });
}
