import { createRequire } from 'node:module';
import { resolve } from 'node:path';

export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|tsx)$/i.test(file);
}

/** The path of one of tsx's entries, if tsx is installed for the file or the working directory. */
export function findTsx(file: string, entry: string): string | undefined {
  for (const parent of [file, 'package.json']) {
    try {
      return createRequire(resolve(parent)).resolve(entry);
    } catch {
      // tsx is not installed there.
    }
  }
  return undefined;
}
