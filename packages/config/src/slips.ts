/*
 * A slip is a value that the core would take, but that cannot be what its writer meant: a
 * placeholder that nothing filled in, a URL for a path, a comment that became part of the value.
 * Taken in silence, it would turn every request into a 404, so loading refuses it with its cause.
 */
import { checkOption, isRecord, quote } from '#core/tooling';

type SlipTest = readonly [test: RegExp, advice: string];

const UNFILLED = 'It is a placeholder that nothing has filled in. Write the value itself.';

const IN_ANY_TEXT: readonly SlipTest[] = [
  // Only names in capitals, since `/${tenant}` and OData's `$format` mean what they say.
  [/\$\{[A-Z_][A-Z\d_]*[}:-]|(^|\/)\$[A-Z][A-Z\d_]+($|\/)|^%[A-Z_]\w{2,}%/, UNFILLED],
  [/^(\$\{.*\}|\$\(.*\)|\{\{.*\}\}|<no value>|undefined|\[object Object\])$/, UNFILLED],
  [/\s#|^#$/, 'A comment has become part of it. Put the comment on a line of its own.'],
  [/^["'`“”„‘’]/, 'A quote has become part of it. Take it out, or write a straight pair.'],
];

const ONLY_PATH = "Write the path alone, such as '/api'.";

const IN_PATH: readonly SlipTest[] = [
  [/^[a-z]:[\\/]/i, `It is a file's path. Git Bash makes one of '/api', but leaves 'api' alone.`],
  [/^\/?[a-z][\w+.-]*:\/\/|^\/\/[\w-]+\.|^www\.|^[\w.-]+:\d+(\/|$)/i, `It is a URL. ${ONLY_PATH}`],
  [/\?\w+=|[;,"'`”’]$|^=/, ONLY_PATH],
  [/^\[["'/]|[,;]\s*\/|\s\//, "Write one path, such as '/api'."],
  [/^\\\w/, "Write forward slashes, as in '/api'."],
  [/^(true|false|none|nil|off)$/i, "Write null for no path, or start the path with '/'."],
];

const IN_QUERY_NAME: readonly SlipTest[] = [
  [/^[?&]|=/, "Write the name alone, without '?' or '='."],
];

/** The slips that only some options can have, by the last key of the option's path. */
const BY_KEY = new Map<string, readonly SlipTest[]>(
  Object.entries({
    contextPath: IN_PATH,
    linkPrefix: IN_PATH,
    path: IN_PATH,
    exclude: IN_PATH,
    query: IN_QUERY_NAME,
    parameterName: IN_QUERY_NAME,
    variable: [[/^[{:]/, "Write the variable's name alone, such as 'version'."]],
    defaultContentType: [[/;\s*[\w.+-]+\//, 'Put commas between several types.']],
    profiles: [[/^#/, 'A comment has become part of it. Put the comment on a line of its own.']],
    suffixPatternMatch: [
      [
        /^(true|false|none|all|any|auto|default|ture|treu|tru|flase|fasle|fales|fals)$/i,
        'Write true or false alone. If it is an extension, start it with a dot.',
      ],
    ],
  } satisfies Record<string, readonly SlipTest[]>),
);

/** Throws if the value at `path`, or any text within it, is a slip. */
export function refuseSlips(path: readonly string[], value: unknown): void {
  // A regex may hold any of these characters, and a module that is misnamed is not found.
  if (path[0] === 'variableTypes' || path[0] === 'strategies') return;
  if (path[0] === 'prefixes' && path.length === 2) checkPrefix(path[1]!, value);
  checkValue(path, value);
}

function checkValue(path: readonly string[], value: unknown, depth = 0): void {
  // No option nests deeper, and a value from a JavaScript file can hold itself.
  if (depth > 3) return;
  if (Array.isArray(value)) {
    for (const item of value) checkValue(path, item, depth + 1);
  } else if (isRecord(value)) {
    for (const [key, inner] of Object.entries(value)) checkValue([...path, key], inner, depth + 1);
  } else if (typeof value === 'string') {
    const own = path[0] === 'prefixes' ? undefined : BY_KEY.get(path.at(-1)!);
    checkText(path.join('.'), value, own);
  }
}

function checkPrefix(prefix: string, tags: unknown): void {
  const [tag] = [tags].flat();
  if (!prefix.includes('/') && typeof tag === 'string' && tag.startsWith('/')) {
    const advice = `The path is the key, so write { ${quote(tag)}: ${quote(prefix)} }.`;
    checkOption.fail(`prefixes.${prefix}`, tag, advice);
  }
  checkText('prefixes', prefix, IN_PATH);
}

function checkText(key: string, text: string, own: readonly SlipTest[] = []): void {
  // A constraint such as `{id:[a-z;]+}` may hold any character, so it is not checked.
  const plain = text.replace(/(?<![${])\{[\w*-]+:.*\}/, '{}');
  const [, advice] = [...IN_ANY_TEXT, ...own].find(([test]) => test.test(plain)) ?? [];
  if (advice !== undefined) checkOption.fail(key, text, advice);
}
