import { isAbsolute, relative } from 'node:path';

/** A path from the working directory, if the file is inside it. */
export function shortPath(file: string): string {
  const short = isAbsolute(file) ? relative('', file) : file;
  return short.startsWith('..') ? file : short;
}
