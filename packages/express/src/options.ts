import type { Options } from 'bestmatch';

export interface RouterOptions extends Options {
  /** `req.params` also holds the variables of the path that the router is mounted on. */
  mergeParams?: boolean;
  /** A trailing slash counts, in Express's syntax too. It overrides `trailingSlashMatch: true`. */
  strict?: boolean;
}

/**
 * Options under which a router reads paths and requests as `express.Router()` does.
 *
 * @example
 * const api = router({ ...expressDefaults, mergeParams: true });
 */
export const expressDefaults = Object.freeze({
  syntax: 'host',
  caseSensitive: false,
  trailingSlashMatch: true,
  removeSemicolonContent: false,
  onMismatch: 'next',
  preserveUrl: true,
  comparator: 'narrowest',
} as const) satisfies RouterOptions;
