const LITERAL = /^(?!\.\.?$)[^:*?+!%|^$\\()[\]{}]+$/;
const VARIABLE = /^:([A-Za-z_]\w*)$/;
/** Only Express 4 has these. The regex is one that cannot take a slash, such as `\d+` or `en|de`. */
const CONSTRAINED =
  /^:([A-Za-z_]\w*)\(((?:[\w|+]|\\[dw]|\[(?:\w-\w|\w|\\[dw])+-?\]|\{\d+(?:,\d*)?\})+)\)$/;

/**
 * A path of Express's in our grammar, if each of its segments is plain text or one variable. Both
 * versions of Express read such a path alike: `/users/:id` gives `/users/{id}`.
 */
export function patternOfPlainPath(path: string): string | undefined {
  const [root, ...segments] = path.split('/');
  if (root !== '') return undefined;
  const names = new Set<string>();
  let pattern = '';
  for (const segment of segments) {
    const [, name, regex] = VARIABLE.exec(segment) ?? CONSTRAINED.exec(segment) ?? [];
    if (name === undefined ? !LITERAL.test(segment) : names.has(name)) return undefined;
    if (name !== undefined) names.add(name);
    // The group keeps a regex such as `int` from being read as the name of a type.
    const constraint =
      regex === undefined ? '' : /^\w+$/.test(regex) ? `:(?:${regex})` : `:${regex}`;
    pattern += name === undefined ? `/${segment}` : `/{${name}${constraint}}`;
  }
  return pattern;
}
