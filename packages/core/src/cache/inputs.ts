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

/** The value of a header or a query key that was not sent. */
const ABSENT = 0;
/** The value of one that was sent with a text that no route names. */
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
    private readonly memory: CacheMemory,
  ) {
    this.readHost = (request) => hosts.classOf(request);
  }

  /**
   * Gives a reader for each input that can change the answer, for this state and method. Gives
   * `undefined` if one route always wins, so that not even a user's function can change it.
   */
  readersFor(fitting: readonly FittingBucket[], request: ParsedRequest): InputReader[] | undefined {
    // The answer to a preflight names the route that would take the method that it asks about. So
    // for OPTIONS, the inputs of the routes for every method count.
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
          // With listed extensions, `/r.csv` and `/r.json` end in two states. With `.*` they share one.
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
      this.memory.spend(Cost.object);
      return [variableReader(name, variant), ...inHost];
    }
    return index < 0 ? inHost : [this.shared({ kind: 'segment', index })];
  }

  /** The routes bound the number of these readers, so they are not counted. */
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

/**
 * Reads which of the routes' values was sent. It never gives the client's own text, which may be a
 * secret, or differ for each request.
 */
function comparedReader(
  input: ComparedInput,
  named: ReadonlyMap<string, object> | undefined,
): InputReader {
  return (request) => {
    const sent = sentValue(input, request);
    return sent === undefined ? ABSENT : (named?.get(sent) ?? UNNAMED);
  };
}

/** Reads a `{*rest}`, or a variable that only a framework's matcher can find. */
function variableReader(name: string, variant: Variant): InputReader {
  return ({ path }) => {
    const value: unknown = PathMatch.of(variant, path)!.params()[name];
    return typeof value === 'string' ? value : undefined;
  };
}

/** `?v=1` gives `1`, and `?v=1&v=2` gives `&["1","2"]`. A sole value never starts with `&`. */
function allQueryValues(request: ParsedRequest, name: string): string | undefined {
  const value = soleQueryValue(request.url, name);
  return value === NEEDS_PARSING ? `&${JSON.stringify(request.queryValues(name))}` : value;
}

const FORM_DATA = 'multipart/form-data;';

/**
 * Gives the Content-Type as sent, or with none, whether the request has no body. A multipart type
 * has a new boundary each time, so of that only the essence and `parameters` are given.
 */
function contentOf(request: ParsedRequest, parameters: readonly string[]): string | boolean {
  const text = request.header('content-type');
  if (!text?.trim()) return request.hasNoContent;
  if (text[0] !== 'm' && text[0] !== 'M') return text;
  if (parameters.length === 0 && text.startsWith(FORM_DATA)) return FORM_DATA;
  const type = request.contentType;
  // The `m` keeps this apart from the texts that are given as sent, none of which starts with one.
  return `m${JSON.stringify([type?.essence, ...parameters.map((name) => type?.values.get(name))])}`;
}
