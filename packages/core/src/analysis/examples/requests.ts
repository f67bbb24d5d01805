/*
 * Completes an example path to whole requests, with one for each way in which the routes that fit
 * the path could tell requests apart.
 *
 * It chooses the host, the method, and then each query key and header in turn. After each choice it
 * drops the routes that have failed, so what only those ask for is never varied. Media types and
 * the version come last.
 */
import { headersRule, queryRule, type Expression } from '../../conditions/expression';
import { hostRule } from '../../conditions/host';
import { COMMON_METHODS, methodRule, takesMethod } from '../../conditions/method';
import { versionRule } from '../../conditions/version';
import { printable, quote } from '../../errors/text';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Source } from '../../options/versioning';
import type { Pattern } from '../../pattern/pattern';
import { COST } from './budget';
import { patternGraph } from './graph';
import { acceptListsFor, acceptsFor, contentTypesFor, versionedType } from './media-types';
import type { PathWalker } from './paths';
import { HOSTS } from './values';

/** A made-up request, ready for `match` or `explain`. */
export interface ExampleRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}

export function describeExample({ method, url, headers }: ExampleRequest): string {
  const sent = Object.entries(headers).map(([name, value]) => quote(`${name}: ${value}`));
  return printable(`${method} ${url}`) + (sent.length > 0 ? ` with ${sent.join(', ')}` : '');
}

/** A route with the settings of its table. */
export interface Entrant {
  readonly route: TableRoute;
  readonly settings: Settings;
}

export interface RequestSearch<One extends Entrant> {
  /** Each request must have a host, method, query and headers that all of these take. */
  readonly required: readonly One[];
  /** The texts to send as the version, given the versioned routes that are left. */
  versions(left: readonly One[]): Iterable<string | undefined>;
  /** Leaves out preflights, Accept headers with several entries, and bodies that are missing. */
  readonly isPlain?: boolean;
}

export interface RequestExample<One> {
  readonly request: ExampleRequest;
  /** The routes that take its host, method, query and headers. */
  readonly left: readonly One[];
}

type Part = 'query' | 'headers';

/** A request in the making. */
interface Draft<One> extends Readonly<Record<Part, ReadonlyMap<string, string>>> {
  readonly method: string;
  readonly left: readonly One[];
}

/** A query key or a header that some route asks about. */
interface Field {
  readonly part: Part;
  readonly name: string;
}

const RULE_OF = { query: queryRule, headers: headersRule };
const NOTHING: ReadonlyMap<string, string> = new Map();
const PREFLIGHT = [
  ['origin', 'https://example.com'],
  ['access-control-request-method', 'GET'],
] as const;

export class RequestWalker<One extends Entrant> {
  constructor(
    private readonly walker: PathWalker,
    private readonly search: RequestSearch<One>,
  ) {}

  /** The plainest come first, and the work is done as they are asked for. */
  *examples(path: string, entrants: readonly One[]): Generator<RequestExample<One>, void> {
    const ordered = [...new Set([...this.search.required, ...entrants])];
    for (const withHost of this.hosts(ordered)) {
      for (const withMethod of this.methods(withHost)) {
        for (const withFields of this.fields(withMethod)) {
          for (const withTypes of this.mediaTypes(withFields)) {
            for (const { method, query, headers, left } of this.versions(withTypes)) {
              this.walker.budget.spend(COST.example);
              const url = query.size > 0 ? `${path}?${new URLSearchParams([...query])}` : path;
              yield { request: { method, url, headers: Object.fromEntries(headers) }, left };
            }
          }
        }
      }
    }
  }

  private *hosts(entrants: readonly One[]): Generator<Draft<One>> {
    const byPattern = new Map<Pattern, One[]>();
    const anyHost = entrants.filter((one) => {
      const patterns = hostsOf(one);
      for (const host of patterns ?? [])
        if (!byPattern.get(host)?.push(one)) byPattern.set(host, [one]);
      return !patterns;
    });
    const draft = { method: '', query: NOTHING, headers: NOTHING, left: anyHost };
    if (this.isWanted(anyHost)) yield draft;
    if (byPattern.size === 0) return;

    const graphs = [...byPattern.keys()].flatMap((pattern) => patternGraph(pattern, pattern));
    const required = this.search.required.flatMap((one) =>
      hostsOf(one)?.length === 1 ? hostsOf(one)! : [],
    );
    for (const { values, items } of this.walker.examples(graphs, HOSTS, required)) {
      const left = [
        ...new Set([...[...items].flatMap((host) => byPattern.get(host)!), ...anyHost]),
      ];
      if (this.isWanted(left))
        yield { ...withField(draft, 'headers', 'host', values.join('.')), left };
    }
  }

  /** HEAD goes where GET goes unless a route lists it, and all unlisted methods go alike. */
  private *methods(draft: Draft<One>): Generator<Draft<One>> {
    const methodsOf = ({ route }: One): readonly string[] => route.mapping.method;
    const listed = new Set(draft.left.flatMap(methodsOf));
    const unlisted = [...COMMON_METHODS, 'PURGE', 'X-OTHER'].find(
      (method) => !listed.has(method) && method !== 'HEAD' && method !== 'OPTIONS',
    );
    for (const method of new Set([...listed, unlisted!, 'OPTIONS'])) {
      const left = draft.left.filter(({ route }) => {
        const { listed: own, takesOptions } = route.conditions.of(methodRule)!;
        return own.length > 0 ? takesMethod(own, method) : takesOptions || method !== 'OPTIONS';
      });
      if (!this.isWanted(left)) continue;
      yield { ...draft, method, left };
      const isWaived =
        method === 'OPTIONS' && left.some(({ route }) => !route.conditions.methodOnly);
      if (isWaived && !this.search.isPlain) {
        yield { ...draft, method, left, headers: new Map([...draft.headers, ...PREFLIGHT]) };
      }
    }
  }

  /** There may be hundreds of keys, so this keeps a stack of its own. */
  private *fields(start: Draft<One>): Generator<Draft<One>> {
    const byKey = new Map<string, Field>();
    for (const { route } of start.left) {
      for (const part of ['query', 'headers'] as const) {
        for (const { name } of route.conditions.of(RULE_OF[part]) ?? []) {
          byKey.set(`${part} ${name}`, { part, name });
        }
      }
    }
    const fields = [...byKey.values()];
    if (fields.length === 0) return yield start;
    const stack = [this.values(start, fields[0]!)];
    while (stack.length > 0) {
      const step = stack.at(-1)!.next();
      if (step.done) stack.pop();
      else if (stack.length === fields.length) yield step.value;
      else stack.push(this.values(step.value, fields[stack.length]!));
    }
  }

  /** The field is left out, has a value that no route names, or has each value that one does. */
  private *values(draft: Draft<One>, { part, name }: Field): Generator<Draft<One>, void> {
    const { budget, doubts } = this.walker;
    const asked = ({ route }: One): Expression[] =>
      route.conditions.of(RULE_OF[part])?.filter((one) => one.name === name) ?? [];
    budget.spend(COST.lookup * draft.left.length);
    const expressions = draft.left.flatMap(asked);
    if (expressions.length === 0) return yield draft;
    const named = new Set(expressions.flatMap(({ value }) => value ?? []));
    if (draft[part].has(name) || (named.size > 0 && hasOtherUse(draft, { part, name }))) {
      doubts.add(`A route compares the text of ${quote(name)}, which other conditions read too.`);
    }

    let spare = 1;
    while (named.has(String(spare))) spare++;
    const isWaived = part === 'headers' && draft.headers.has(PREFLIGHT[1][0]);
    // A thousand routes may each need a value of their own, so each value looks only at its own.
    const byValue = new Map<string | undefined, One[]>();
    for (const one of draft.left) {
      const value = isWaived ? undefined : asked(one).find(({ negated }) => !negated)?.value;
      if (!byValue.get(value)?.push(one)) byValue.set(value, [one]);
    }
    const sent = draft[part].get(name);
    for (const value of new Set([sent, String(spare), ...named])) {
      const among = [...new Set([value, undefined])].flatMap((key) => byValue.get(key) ?? []);
      budget.spend(COST.lookup * (1 + among.length));
      const holds = ({ value: own, negated }: Expression): boolean =>
        (own === undefined ? value !== undefined : value === own) !== negated;
      const left = isWaived ? among : among.filter((one) => asked(one).every(holds));
      if (this.isWanted(left)) yield { ...withField(draft, part, name, value), left };
    }
  }

  private *mediaTypes(draft: Draft<One>): Generator<Draft<One>> {
    const consumed = draft.left.flatMap(({ route }) => route.mapping.consumes);
    if (consumed.length === 0) return yield* this.accepts(draft);
    for (const type of contentTypesFor(consumed)) {
      if (type === undefined && this.search.isPlain) continue;
      yield* this.accepts(withField(draft, 'headers', 'content-type', type));
      if (passAlike(draft.left, 'consumes')) return;
    }
  }

  private *accepts(draft: Draft<One>): Generator<Draft<One>> {
    const lists = draft.left.map(({ route }) => route.mapping.produces);
    const produced = lists.flat();
    if (produced.length === 0) return yield draft;
    if (passAlike(draft.left, 'produces')) {
      const [first] = acceptsFor(produced);
      return yield withField(draft, 'headers', 'accept', first);
    }
    for (const withFormat of formats(draft)) {
      for (const accept of acceptsFor(produced))
        yield withField(withFormat, 'headers', 'accept', accept);
      const hasChoice = withFormat === draft && new Set(lists.map(String)).size > 1;
      if (this.search.isPlain || !hasChoice) continue;
      for (const accept of acceptListsFor(produced))
        yield withField(withFormat, 'headers', 'accept', accept);
    }
  }

  /** Tables that read the version in different places may each be sent another one. */
  private *versions(draft: Draft<One>): Generator<Draft<One>> {
    const versioned = draft.left.filter(({ route }) => route.conditions.of(versionRule));
    const lists = [...new Set(versioned.map(({ settings }) => settings.versioning!.sources))].map(
      (sources) =>
        sources.filter(({ kind }) => !['segment', 'variable', 'function'].includes(kind)),
    );
    const sources = [...new Map(lists.flat().map((one) => [sourceKey(one), one])).values()];
    if (sources.length === 0) return yield draft;
    const texts = [...this.search.versions(versioned)];
    for (const text of texts) {
      if (text === undefined) yield draft;
      else for (const source of sources) yield* withVersion(draft, source, text);
    }
    if (lists.every(({ length }) => length === sources.length)) return;
    if (versioned.some(({ settings }) => settings.versioning!.format.readRange)) {
      this.walker.doubts.add(
        'The places for a version differ, and not every pair of ranges was tried.',
      );
    }
    const placed = (start: Draft<One>, source: Source): Draft<One>[] =>
      texts.flatMap((text) => (text === undefined ? [] : withVersion(start, source, text)));
    for (const [i, source] of sources.entries()) {
      for (const first of placed(draft, source)) {
        for (const other of sources.slice(i + 1)) yield* placed(first, other);
      }
    }
  }

  private isWanted(left: readonly One[]): boolean {
    return left.length > 0 && this.search.required.every((one) => left.includes(one));
  }
}

function hostsOf({ route }: Entrant): readonly Pattern[] | undefined {
  return route.conditions.of(hostRule);
}

/** With `undefined`, the draft stays as it is. */
function withField<One>(
  draft: Draft<One>,
  part: Part,
  name: string,
  value: string | undefined,
): Draft<One> {
  return value === undefined ? draft : { ...draft, [part]: new Map(draft[part]).set(name, value) };
}

/**
 * Whether the routes list the same types, and nothing but the header itself bears on them. They then
 * all pass or all fail, so the first listed type is the only one worth sending.
 */
function passAlike(entrants: readonly Entrant[], field: 'consumes' | 'produces'): boolean {
  const first = String(entrants[0]!.route.mapping[field]);
  return entrants.every(({ route, settings: { negotiation, suffixPatternMatch, versioning } }) => {
    const { ignoreAcceptHeader, parameter, defaultTypes } = negotiation;
    const isNegotiated = ignoreAcceptHeader || parameter || defaultTypes[0] || suffixPatternMatch;
    return (
      String(route.mapping[field]) === first &&
      !first.includes('!') &&
      !(field === 'produces' && isNegotiated) &&
      !versioning?.sources.some(({ kind }) => kind.startsWith('mediaType'))
    );
  });
}

/** Whether the field also carries a media type, a format or a version. */
function hasOtherUse({ left }: Draft<Entrant>, { part, name }: Field): boolean {
  return left.some(({ route: { mapping, conditions }, settings }) => {
    const sources = conditions.of(versionRule) ? settings.versioning!.sources : [];
    const kind = part === 'query' ? 'query' : 'header';
    if (sources.some((source) => source.kind === kind && source.name === name)) return true;
    if (part === 'query')
      return mapping.produces.length > 0 && settings.negotiation.parameter === name;
    const inType = sources.some((source) => source.kind.startsWith('mediaType'));
    if (name === 'accept') return inType || mapping.produces.length > 0;
    return name === 'content-type' && (inType || mapping.consumes.length > 0);
  });
}

/** The query key that stands in for Accept is left out, or names each extension, or an unknown one. */
function formats<One extends Entrant>(draft: Draft<One>): Draft<One>[] {
  const byKey = new Map<string, Set<string | undefined>>();
  for (const { parameter, extensions } of new Set(
    draft.left.map((one) => one.settings.negotiation),
  )) {
    if (parameter === undefined) continue;
    byKey.set(
      parameter,
      new Set([undefined, ...(byKey.get(parameter) ?? []), ...extensions.keys(), 'x']),
    );
  }
  return [...byKey].reduce(
    (drafts, [name, values]) =>
      drafts.flatMap((one) => [...values].map((value) => withField(one, 'query', name, value))),
    [draft],
  );
}

function sourceKey(source: Source): string {
  if (source.kind === 'mediaType') return `${source.prefix} ${source.suffix}`;
  return 'name' in source ? `${source.kind} ${source.name}` : source.kind;
}

/** A media type can carry the version in several ways, which `produces` and `consumes` tell apart. */
function withVersion<One extends Entrant>(
  draft: Draft<One>,
  source: Source,
  text: string,
): Draft<One>[] {
  if (source.kind === 'header') return [withField(draft, 'headers', source.name, text)];
  if (source.kind === 'query') return [withField(draft, 'query', source.name, text)];
  if (source.kind !== 'mediaType' && source.kind !== 'mediaTypeParameter') return [];

  const versioned = (type: string): string | undefined =>
    versionedType(type, { source: source as Parameters<typeof versionedType>[1]['source'], text });
  const alone = versioned('*/*');
  if (!alone) return [];
  const [first = '*/*', ...rest] = draft.headers.get('accept')?.split(', ') ?? [];
  const accept = [versioned(first) ?? `${first}, ${alone}`, ...rest].join(', ');
  const drafts = [withField(draft, 'headers', 'accept', accept)];
  if (
    draft.left.every(
      ({ route }) => route.mapping.produces.length + route.mapping.consumes.length === 0,
    )
  ) {
    return drafts;
  }
  const body = versioned(draft.headers.get('content-type') ?? 'application/json') ?? alone;
  return [...drafts, withField(draft, 'headers', 'content-type', body)];
}
