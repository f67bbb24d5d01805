import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';

interface Manifest {
  readonly version: string;
  readonly bin?: { readonly bestmatch?: string };
}

const OWN_MANIFEST = join(__dirname, '../../../package.json');

const read = (file: string): Manifest => JSON.parse(readFileSync(file, 'utf8')) as Manifest;

export function ownVersion(): string {
  return read(OWN_MANIFEST).version;
}

/**
 * The path of the command in the copy of bestmatch that a module imports, or `undefined` if that is
 * this copy. Only the module's own copy can see into its routers.
 */
export function otherCommand(module: string): string | undefined {
  if (module === '') return undefined;
  let manifest: string;
  try {
    manifest = createRequire(require.resolve(resolve(module))).resolve('bestmatch/package.json');
  } catch {
    return undefined;
  }
  const bin = read(manifest).bin?.bestmatch;
  return bin && manifest !== OWN_MANIFEST ? join(dirname(manifest), bin) : undefined;
}
