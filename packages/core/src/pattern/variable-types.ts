import { checkOption } from '../errors/check';
import { compileConstraint, regexAdvice, type Constraint, type RegexOptions } from './constraint';

/** The regexes of the `variableTypes` option, by name. */
export type VariableTypes = ReadonlyMap<string, string>;

const HEX = '[0-9a-fA-F]';

/**
 * No built-in type has more than one repeat of open length, so the native engine runs them in
 * linear time. Each lists both cases itself: ignoring case would let in letters such as the Kelvin
 * sign.
 */
const BUILT_IN: ReadonlyMap<string, Constraint> = new Map([
  builtIn('int', String.raw`-?\d+`, { type: 'integer' }),
  builtIn('uuid', [8, 4, 4, 4, 12].map((count) => `${HEX}{${count}}`).join('-'), {
    type: 'string',
    format: 'uuid',
  }),
  builtIn('date', String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`, {
    type: 'string',
    format: 'date',
  }),
  builtIn('slug', '[A-Za-z0-9_-]+'),
]);

function builtIn(
  name: string,
  source: string,
  schema?: Constraint['schema'],
): [string, Constraint] {
  const regex = new RegExp(`^(?:${source})$`);
  const test = (value: string): boolean => regex.test(value);
  return [name, { source, portable: source, ignoresCase: false, name, schema, test }];
}

/**
 * The constraint for what follows the colon in `{id:…}`: one of the user's types, a built-in type,
 * or else a regex. Throws the engine's own error if it cannot read the regex.
 */
export function constraintFor(
  written: string,
  grammar: RegexOptions & { readonly variableTypes: VariableTypes },
): Constraint {
  const own = grammar.variableTypes.get(written);
  if (own !== undefined) return { ...compileConstraint(own, grammar), name: written };
  return BUILT_IN.get(written) ?? compileConstraint(written, grammar);
}

/** Checks the `variableTypes` option, so that a wrong regex throws before any route uses it. */
export function resolveVariableTypes(option: unknown = {}, options: RegexOptions): VariableTypes {
  const types = new Map<string, string>();
  for (const [name, given] of Object.entries(checkOption.object('variableTypes', option))) {
    if (!/^[A-Za-z_][\w-]*$/.test(name)) {
      const advice = "Name a type with letters, digits, _ and -, a letter first, such as 'sku'.";
      checkOption.fail('variableTypes', name, advice);
    }
    const key = `variableTypes.${name}`;
    const regex = checkOption.text(key, given, '[A-Z]{3}');
    try {
      compileConstraint(regex, options);
    } catch (error) {
      checkOption.fail(key, regex, regexAdvice(regex, error, options, "'[A-Z]{3}'"));
    }
    types.set(name, regex);
  }
  return types;
}
