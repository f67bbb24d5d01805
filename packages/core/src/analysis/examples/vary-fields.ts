/* Varies the query keys and headers that routes ask about. Each of those is a *field*. */
import { headersRule, queryRule, type Expression } from '../../conditions/expression';
import { versionRule } from '../../conditions/version';
import { quote } from '../../errors/text';
import { COST } from './budget';
import { withField, type Draft, type FieldKind, type RouteInTable } from './draft';
import type { PathWalker } from './paths';

interface Field {
  readonly kind: FieldKind;
  readonly name: string;
}

const RULE_OF = { query: queryRule, headers: headersRule };

/**
 * One draft for each combination of the fields' values. A draft that fails `isWanted` is dropped at
 * once. There may be hundreds of fields, so this keeps its own stack and does not recurse.
 */
export function* varyFields(
  start: Draft,
  isWanted: (draft: Draft) => boolean,
  walker: PathWalker,
): Generator<Draft> {
  const byKey = new Map<string, Field>();
  for (const { route } of start.left) {
    for (const kind of ['query', 'headers'] as const) {
      for (const { name } of route.conditions.of(RULE_OF[kind]) ?? []) {
        byKey.set(`${kind} ${name}`, { kind, name });
      }
    }
  }
  const fields = [...byKey.values()];
  if (fields.length === 0) return yield start;
  const stack = [varyField(start, fields[0]!, walker)];
  while (stack.length > 0) {
    const { done, value: draft } = stack.at(-1)!.next();
    if (done) stack.pop();
    else if (!isWanted(draft)) continue;
    else if (stack.length === fields.length) yield draft;
    else stack.push(varyField(draft, fields[stack.length]!, walker));
  }
}

/**
 * Drafts in which the field is absent, has a value that no route names, or has each named value.
 */
function* varyField(
  draft: Draft,
  field: Field,
  { budget, doubts }: PathWalker,
): Generator<Draft, void> {
  const { kind, name } = field;
  const asked = ({ route }: RouteInTable): Expression[] =>
    route.conditions.of(RULE_OF[kind])?.filter((one) => one.name === name) ?? [];
  budget.spend(COST.lookup * draft.left.length);
  const expressions = draft.left.flatMap(asked);
  if (expressions.length === 0) return yield draft;
  const named = new Set(expressions.flatMap(({ value }) => value ?? []));
  if (draft[kind].has(name) || (named.size > 0 && draft.left.some((one) => readsToo(one, field)))) {
    doubts.add(`A route compares the text of ${quote(name)}, which other conditions read too.`);
  }

  let spare = 1;
  while (named.has(String(spare))) spare++;
  // Conditions on headers do not apply to a preflight, so they drop no route.
  const isWaived = kind === 'headers' && draft.headers.has('access-control-request-method');
  // A thousand routes may each need another value. Grouping them by value avoids testing all pairs.
  const byValue = new Map<string | undefined, RouteInTable[]>();
  for (const one of draft.left) {
    const value = isWaived ? undefined : asked(one).find(({ negated }) => !negated)?.value;
    if (!byValue.get(value)?.push(one)) byValue.set(value, [one]);
  }
  for (const value of new Set([draft[kind].get(name), String(spare), ...named])) {
    const among = [...new Set([value, undefined])].flatMap((key) => byValue.get(key) ?? []);
    budget.spend(COST.lookup * (1 + among.length));
    const holds = ({ value: own, negated }: Expression): boolean =>
      (own === undefined ? value !== undefined : value === own) !== negated;
    const left = isWaived ? among : among.filter((one) => asked(one).every(holds));
    yield { ...withField(draft, kind, name, value), left };
  }
}

/** Whether a route also reads a media type, a format or a version from the field. */
function readsToo(
  { route: { mapping, conditions }, settings }: RouteInTable,
  { kind, name }: Field,
): boolean {
  const sources = conditions.of(versionRule) ? settings.versioning!.sources : [];
  const sourceKind = kind === 'query' ? 'query' : 'header';
  if (sources.some((source) => source.kind === sourceKind && source.name === name)) return true;
  const produces = mapping.produces.length > 0;
  if (kind === 'query') return produces && settings.negotiation.parameter === name;
  const hasVersionInType = sources.some((source) => source.kind.startsWith('mediaType'));
  if (name === 'accept') return hasVersionInType || produces;
  return name === 'content-type' && (hasVersionInType || mapping.consumes.length > 0);
}
