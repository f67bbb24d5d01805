import type { Settings } from '../options/settings';
import { headerOf, type ParsedRequest } from '../request/parsed-request';
import type { RouteRequest } from '../types/request';
import type { Contest, QuickWin } from './plan';

/** An API's clients write few versions. Any more are decided anew each time, and take no memory. */
const MAX_SPELLINGS = 16;

/** Keeps the winners of contests that nothing but the text of one version header can decide. */
export class VersionMemory {
  /** For each text, and for none, its index in a contest's `byVersion`. */
  private readonly indexes = new Map<string | undefined, number>([[undefined, 0]]);

  private constructor(private readonly header: string) {}

  static of({ versioning }: Settings): VersionMemory | undefined {
    const [source, another] = versioning?.sources ?? [];
    return source?.kind === 'header' && !another ? new VersionMemory(source.name) : undefined;
  }

  recall<Handler>(
    { byVersion }: Contest<Handler>,
    { headers }: RouteRequest,
  ): QuickWin<Handler> | undefined {
    if (!byVersion) return undefined;
    const index = this.indexes.get(headers && headerOf(headers, this.header));
    return index !== undefined && index < byVersion.length ? byVersion[index] : undefined;
  }

  keep<Handler>(
    { byVersion }: Contest<Handler>,
    request: ParsedRequest,
    win: QuickWin<Handler>,
  ): void {
    if (!byVersion || !win.layout) return;
    const { indexes } = this;
    const { version } = request;
    const text = request.header(this.header);
    if (version && !indexes.has(text) && indexes.size < MAX_SPELLINGS)
      indexes.set(text, indexes.size);
    const index = indexes.get(text);
    if (index !== undefined) byVersion[index] = { ...win, version };
  }
}
