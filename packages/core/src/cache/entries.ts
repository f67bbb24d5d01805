import type { ParsedRequest } from '../request/parsed-request';
import type { FittingBucket } from '../select/bucket';
import { NO_HEADERS, type CandidateSet } from '../select/candidate-set';
import type { Winner } from '../select/match';
import { candidatesForHost } from '../select/resolve';
import type { Miss, ResponseHeaders } from '../types/result';
import { Cost, type CacheMemory } from './memory';
import type { VariableLayout, VariableReader } from './variables';

export interface WinnerEntry<Handler> extends Winner<Handler>, VariableLayout<Handler> {
  readonly kind: 'winner';
}

export interface MissEntry<Handler> {
  readonly kind: 'miss';
  readonly miss: Miss<Handler>;
  /** True for a 404 with no headers and no version. That is the commonest miss, and quick to copy. */
  readonly isBare: boolean;
}

export type CacheEntry<Handler> =
  | WinnerEntry<Handler>
  | MissEntry<Handler>
  /** For a redirect, or too many inputs or calls. Each request chooses among these candidates. */
  | { readonly kind: 'choice'; readonly found: CandidateSet<Handler> };

/** How many winners of one tree a new winner is compared with. */
const MAX_SIBLINGS = 8;

/** Each caller gets a miss of its own, which it may change. */
export function copyOfMiss<Handler>({ miss, isBare }: MissEntry<Handler>): Miss<Handler> {
  if (!isBare) return { ...miss, headers: { ...miss.headers } };
  return { matched: false, status: miss.status, code: miss.code, headers: {}, detail: miss.detail };
}

/** Makes entries that hold nothing of the request, and share all that they can. */
export class EntryFactory<Handler> {
  private readonly headers = new Map<string, ResponseHeaders>();

  constructor(
    private readonly variables: VariableReader<Handler>,
    private readonly memory: CacheMemory,
  ) {}

  /**
   * Gives `undefined` for a redirect, since its `Location` holds the request's own path.
   *
   * `siblings` holds the first few winners of the same tree. An equal one is used again, so that
   * the many Accept headers that lead to one answer share one entry.
   */
  entryFor(
    result: Winner<Handler> | Miss<Handler>,
    siblings: WinnerEntry<Handler>[],
  ): CacheEntry<Handler> | undefined {
    if ('matched' in result) return result.status === 308 ? undefined : this.missEntry(result);
    const entry = this.winnerEntry(result);
    const equal = siblings.find((sibling) => areEqual(sibling, entry));
    if (equal) return equal;
    if (siblings.length < MAX_SIBLINGS) siblings.push(entry);
    this.memory.spend(Cost.object + Cost.mapEntry);
    return entry;
  }

  private missEntry(result: Miss<Handler>): MissEntry<Handler> {
    const { memory } = this;
    const { code, version, release, supportedVersions } = result;
    memory.spend(Cost.object * (2 + (supportedVersions?.length ?? 0)));
    const headers = this.share(result.headers);
    const miss = {
      ...result,
      ...(version && { version: memory.keep(version) }),
      ...(release && { release: memory.keep(release) }),
      detail: memory.keep(result.detail),
      headers,
    };
    const isBare = code === 'NOT_FOUND' && headers === NO_HEADERS && version === undefined;
    return { kind: 'miss', miss, isBare };
  }

  private winnerEntry(result: Winner<Handler>): WinnerEntry<Handler> {
    const { memory } = this;
    const { handler, routeIndex, pattern, added, settings, version, release, mediaType } = result;
    const { candidate, layout, hosts, isSimple } = this.variables.readingOf(result.candidate);
    // The fields that every request reads come first, so that they are close in memory.
    return {
      kind: 'winner',
      isSimple,
      layout,
      handler,
      routeIndex,
      added,
      settings,
      headers: this.share(result.headers),
      pattern,
      mediaType: mediaType && memory.keep(mediaType),
      hosts,
      version: version && memory.keep(version),
      release: release && memory.keep(release),
      candidate,
    };
  }

  choiceFor(
    fitting: readonly FittingBucket<Handler>[],
    request: ParsedRequest,
  ): CacheEntry<Handler> {
    const found = candidatesForHost(fitting, request);
    this.memory.spend(2 * Cost.object * (1 + found.candidates.length));
    return { kind: 'choice', found };
  }

  private share(headers: ResponseHeaders): ResponseHeaders {
    const key = JSON.stringify(headers);
    if (!this.headers.has(key)) {
      this.headers.set(key, key === '{}' ? NO_HEADERS : Object.freeze(JSON.parse(key)));
      this.memory.spend(Cost.mapEntry + Cost.object + 4 * key.length);
    }
    return this.headers.get(key)!;
  }
}

/** Equal texts, headers and layouts are shared, so `===` will do for each field. */
function areEqual<Fields extends object>(a: Fields, b: Fields): boolean {
  return (Object.keys(a) as (keyof Fields)[]).every((key) => a[key] === b[key]);
}
