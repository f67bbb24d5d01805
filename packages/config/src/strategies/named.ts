import { checkOption, nearest, quote } from '#core/tooling';
import { checkIn, errorIn, type Origin } from '../origin';
import type { Statement } from '../sources/merge';

export interface NamedStrategy {
  /** Where the config names the module, such as `strategies.comparator`. */
  readonly key: string;
  /** Whether the module must give a function. */
  readonly isFunction: boolean;
  readonly name: string;
  readonly origin: Origin;
}

/** The kinds that `loadOptions` turns into options. Their strategies are functions. */
const BUILT_IN_KINDS: readonly string[] = ['comparator', 'versionResolvers'];

/** The modules named for each kind, those of the lowest layer first. */
export function namedStrategies(statements: readonly Statement[]): Map<string, NamedStrategy[]> {
  const byKind = new Map<string, NamedStrategy[]>();
  for (const { path, value, origin } of statements) {
    const [section, kind = ''] = path;
    if (section !== 'strategies') continue;
    const names = checkIn(
      () => origin.name,
      () => checkNames(path.join('.'), kind, value),
    );
    checkKind(kind, origin);
    const isFunction = BUILT_IN_KINDS.includes(kind);
    const named = names.map((name) => ({ key: `strategies.${kind}`, isFunction, name, origin }));
    byKind.set(kind, [...(byKind.get(kind) ?? []), ...named]);
  }
  return byKind;
}

function checkNames(key: string, kind: string, value: unknown): string[] {
  if (kind === '') checkOption.fail(key, value, "Write an object: { comparator: './rank.js' }.");
  const names = checkOption.texts(key, value, './strategy.js');
  if (kind === 'comparator' && names.length !== 1) checkOption.fail(key, value, 'Name one module.');
  return names;
}

/**
 * Refuses a misspelt built-in kind. It would pass for the user's own, and nothing would load it.
 */
function checkKind(kind: string, origin: Origin): void {
  const meant = nearest(kind, BUILT_IN_KINDS);
  if (meant === undefined || meant === kind || Math.abs(meant.length - kind.length) > 2) return;
  const key = `strategies.${kind}`;
  const advice = `Did you mean ${quote(meant)}? If not, give your own kind a name less like it.`;
  throw errorIn(origin.name, `Nothing loads ${quote(key)}. ${advice}`, { key });
}
