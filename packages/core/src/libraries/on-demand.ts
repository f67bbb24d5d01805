/*
 * The libraries that most apps never need, each loaded on its first use. Together they take longer
 * to load than all of bestmatch. The names are literal, so that a bundler can follow them.
 */
/* eslint-disable @typescript-eslint/no-require-imports */
import type createError from 'http-errors';
import type * as MimeTypes from 'mime-types';
import type * as Re2 from 're2js';
import type * as Semver from 'semver';

function once<Library>(load: () => Library): () => Library {
  let library: Library | undefined;
  return () => (library ??= load());
}

export const httpErrors = once<typeof createError>(() => require('http-errors'));
export const mimeTypes = once<typeof MimeTypes>(() => require('mime-types'));
export const re2 = once<typeof Re2>(() => require('re2js'));
export const semver = once<typeof Semver>(() => require('semver'));
