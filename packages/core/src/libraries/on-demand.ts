/*
 * The libraries that most apps never need, each loaded on its first use. Together they take longer
 * to load than all of bestmatch. The names are literal, so that a bundler can follow them.
 */
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as MimeTypes from 'mime-types';
import type * as Re2 from 're2js';
import type * as Refa from 'refa';
import type * as Semver from 'semver';

/** Loads a library when it is first asked for. */
export function once<Library>(load: () => Library): () => Library {
  let library: Library | undefined;
  return () => (library ??= load());
}

/** Only `types` may be used: the build ships that table alone, as the rest needs Node. */
export const mimeTypes = once(() => {
  const { types } = require('mime-types') as typeof MimeTypes;
  const table = new Map(Object.entries(types));
  return { lookup: (name: string) => table.get(name.split('.').at(-1)!.toLowerCase()) };
});
export const re2 = once<typeof Re2>(() => require('re2js'));
export const semver = once<typeof Semver>(() => require('semver'));
export const refa = once<typeof Refa>(() => require('refa'));
