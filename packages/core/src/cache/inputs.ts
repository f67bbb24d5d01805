import { keyOfInput, sentValue, type ComparedInput, type Input } from '../conditions/input';
import type { Conditions } from '../conditions/rules';
import { PathMatch } from '../path/path-match';
import type { Variant } from '../path/variant';
import { namesIn } from '../pattern/parse';
import type { ParsedRequest } from '../request/parsed-request';
import { NEEDS_PARSING, soleQueryValue } from '../request/query';
import { leaderOf, type FittingBucket } from '../select/bucket';
import type { ComparedValues } from '../select/compared-values';
import type { Automaton } from './automaton';
import { Cost, type CacheMemory } from './memory';
import type { InputReader } from './decision-tree';
import type { HostClasses } from './host-classes';

/** The values of an input that was not sent, and of one whose text no route names. */
const ABSENT = 0;
const UNNAMED = 1;

/** An input that is read in the same way for every route. A variable's place depends on the pattern. */
type SharedInput = Input & { readonly kind: Exclude<Input['kind'], 'variable'> };

const readPreflight: InputReader = ({ preflightMethod }) => preflightMethod;
const readAuthority: InputReader = ({ authority }) => authority;

/** Turns the inputs that the rules declare into readers. States share the readers of equal inputs. */
export class Inputs {
  readonly readHost: InputReader;
  private readonly readers = new Map<string, InputReader>();

  constructor(
    private readonly automaton: Automaton,
    private readonly compared: ComparedValues,
    hosts: HostClasses,
    private readonly budget: CacheMemory,
  ) {
    this.readHost = (request) => hosts.classOf(request);
  }

  /**
   * Readers for all that an answer depends on, besides the user's functions, for one method and the
   * paths of one state. It gives `undefined` if the answer depends on nothing at all.
   */
  readersFor(fitting: readonly FittingBucket[], request: ParsedRequest): InputReader[] | undefined {
    // A preflight is treated apart, and its answer names the route that would take another method.
    const isOptions = request.method === 'OPTIONS';
    if (!isOptions && leaderAlwaysWins(fitting, request)) return undefined;
    const readers = new Set<InputReader>(isOptions ? [readPreflight] : []);
    const cutsAnyExtension = fitting.some(
      ({ variant }) => variant.added === 'extension' && variant.listed === undefined,
    );
    for (const { bucket, variant } of fitting) {
      for (const conditions of bucket.bySignature.values()) {
        const takesPart = isOptions || conditions.takes(request.method);
        for (const input of takesPart ? conditions.inputs : conditions.inputsForOtherMethods) {
          // The state tells one listed extension from another, but not those that `.*` takes.
          if (input.kind === 'extension' && !cutsAnyExtension) continue;
          for (const read of this.readersOf(input, variant, conditions)) readers.add(read);
        }
      }
    }
    return [...readers];
  }

  private readersOf(input: Input, variant: Variant, conditions: Conditions): InputReader[] {
    if (input.kind !== 'variable') return [this.shared(input as SharedInput)];
    const { name } = input;
    const { pattern, native } = variant.written;
    const index = pattern.segments.findIndex((segment) => namesIn(segment).includes(name));
    const inHost = index < 0 && conditions.hosts ? [readAuthority] : [];
    if (native?.match || pattern.segments[index]?.kind === 'double-star') {
      this.budget.spend(Cost.object);
      return [variableReader(name, variant), ...inHost];
    }
    return index < 0 ? inHost : [this.shared({ kind: 'segment', index })];
  }

  /** There is one for each input of each route at most, so they need no budget. */
  private shared(input: SharedInput): InputReader {
    const key = keyOfInput(input);
    if (!this.readers.has(key)) this.readers.set(key, this.createReader(input));
    return this.readers.get(key)!;
  }

  private createReader(input: SharedInput): InputReader {
    const { automaton } = this;
    switch (input.kind) {
      case 'host':
        return this.readHost;
      case 'compared-header':
      case 'compared-query':
        return comparedReader(input, this.compared.valuesOf(input));
      case 'header':
        return (request) => request.header(input.name);
      case 'query':
        return (request) => allQueryValues(request, input.name);
      case 'content':
        return (request) => contentOf(request, input.parameters);
      case 'extension':
        return ({ url }) => {
          const last = automaton.segment(url, automaton.count - 1);
          return last.slice(last.indexOf('.'));
        };
      case 'segment':
        return ({ url }) =>
          input.index < automaton.count ? automaton.segment(url, input.index) : undefined;
    }
  }
}

/** Whether some route beats all others by `order` or path, and asks for nothing but the method. */
function leaderAlwaysWins(fitting: readonly FittingBucket[], request: ParsedRequest): boolean {
  const outlines = [...(leaderOf(fitting, request)?.bySignature.values() ?? [])];
  const taking = outlines.filter((conditions) => conditions.takes(request.method));
  return taking.length > 0 && taking.every(({ methodOnly }) => methodOnly);
}

/** The value is never a client's own text, which may be a secret, or differ for each request. */
function comparedReader(
  input: ComparedInput,
  named: ReadonlyMap<string, object> | undefined,
): InputReader {
  return (request) => {
    const sent = sentValue(input, request);
    return sent === undefined ? ABSENT : (named?.get(sent) ?? UNNAMED);
  };
}

/** For a variable whose text is not that of one segment. */
function variableReader(name: string, variant: Variant): InputReader {
  return ({ path }) => {
    const value: unknown = PathMatch.of(variant, path)!.params()[name];
    return typeof value === 'string' ? value : undefined;
  };
}

/** A sole value holds no `&`, so a list cannot be mistaken for one. */
function allQueryValues(request: ParsedRequest, name: string): string | undefined {
  const value = soleQueryValue(request.url, name);
  return value === NEEDS_PARSING ? `&${JSON.stringify(request.queryValues(name))}` : value;
}

const FORM_DATA = 'multipart/form-data;';

/** The Content-Type as sent. A multipart type has a new boundary each time, so that is left out. */
function contentOf(request: ParsedRequest, parameters: readonly string[]): string | boolean {
  const text = request.header('content-type');
  if (!text?.trim()) return request.hasNoContent;
  if (text[0] !== 'm' && text[0] !== 'M') return text;
  if (parameters.length === 0 && text.startsWith(FORM_DATA)) return FORM_DATA;
  const type = request.contentType;
  // This starts with an `m`, as does no text that is given as it was sent.
  return `m${JSON.stringify([type?.essence, ...parameters.map((name) => type?.values.get(name))])}`;
}
