/**
 * The path of a request: reading it from the URL, and all that follows once a pattern fits it.
 *
 * A segment is *raw* as it was sent, a *value* once it is decoded, and a *key* once its case is
 * folded for comparing. *Matrix content* is what follows a `;` in it. A *variant* is a route's
 * pattern as it is tried: as written, or with an extension or a slash added. A `PathMatch` is a
 * variant that fits a path. The *canonical path* is the one spelling that guards are shown, so that
 * `/%61dmin;x` and `/admin.json` both read `/admin`.
 *
 * Invariant: a path is split before it is decoded, and decoded once. So no escape can make a
 * separator, and nothing that a client sends makes this folder throw.
 */

import { segmentsOf, type Segments } from '../pattern/align';
import type { Grammar } from '../pattern/segment';
import { decode } from './escape';

export interface PathReading {
  readonly grammar: Grammar;
  readonly removeSemicolonContent: boolean;
  readonly ignoreDuplicateSlashes: boolean;
}

/** Why a path is refused even where a pattern fits it. */
export type PathFault = 'broken-escape' | 'dot-segment';

export interface RequestPath extends Segments {
  /** The segments as sent, less their matrix content. */
  readonly raw: readonly string[];
  /** What was cut from each segment, as sent and with its first `;`. Most paths have none. */
  readonly cut: readonly (string | undefined)[] | undefined;
  readonly fault: PathFault | undefined;
}

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i;
const SESSION_ID = /;jsessionid=[^;]*/gi;
const DOT = 0x2e;

/** The path of a request target as sent. `*` and other forms have none. */
export function pathOf(url: string): string | undefined {
  const start = url.startsWith('/') ? 0 : ORIGIN.exec(url)?.[0].length;
  if (start === undefined) return undefined;
  return url.slice(start, Math.min(offsetOf('?', url), offsetOf('#', url))) || '/';
}

/**
 * The first offset of a character, or else the URL's length. Two calls are quicker than a regex.
 */
function offsetOf(char: string, url: string): number {
  const at = url.indexOf(char);
  return at < 0 ? url.length : at;
}

/** The query of a request target with its `?`, or `''`. */
export function searchOf(url: string): string {
  const start = url.indexOf('?');
  return start < 0 ? '' : url.slice(start, offsetOf('#', url));
}

/** True for `.` and `..`, and also for `..;x`, which a server further on may read as `..`. */
export function isDotSegment(value: string): boolean {
  return value.charCodeAt(0) === DOT && /^\.\.?(?:;|$)/.test(value);
}

/** Splits a target's path, cuts matrix content and decodes each segment once. */
export function readPath(url: string, reading: PathReading): RequestPath | undefined {
  const path = pathOf(url);
  if (path === undefined) return undefined;
  const hasSemicolon = path.includes(';');
  const raw: string[] = [];
  const values: string[] = [];
  let cut: (string | undefined)[] | undefined;
  let fault: PathFault | undefined;

  for (let start = 1; start <= path.length;) {
    const slash = path.indexOf('/', start);
    const sent = path.slice(start, slash < 0 ? path.length : slash);
    start += sent.length + 1;
    const semicolon = hasSemicolon ? sent.indexOf(';') : -1;
    let kept = sent;
    let matrix: string | undefined;
    if (semicolon >= 0) {
      const { removeSemicolonContent: all } = reading;
      kept = all ? sent.slice(0, semicolon) : sent.replace(SESSION_ID, '');
      matrix = all ? sent.slice(semicolon) : sent.match(SESSION_ID)?.join('');
      if (matrix !== undefined && decode(matrix) === undefined) fault = 'broken-escape';
    }
    if (kept === '' && slash >= 0 && reading.ignoreDuplicateSlashes) continue;

    const value = decode(kept);
    if (value === undefined) fault = 'broken-escape';
    else if (isDotSegment(value)) fault ??= 'dot-segment';
    if (matrix !== undefined) (cut ??= [])[raw.length] = matrix;
    raw.push(kept);
    values.push(value ?? kept);
  }
  return { values, keys: segmentsOf(values, reading.grammar).keys, raw, cut, fault };
}

export function withSingleSlashes(path: string): string {
  return path.replace(/\/{2,}/g, '/');
}
