import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';
import { checkOption, printable } from '#core/tooling';
import { readConfigFile } from '../files/read';
import { resolveModule } from '../modules/resolve';
import { checkIn, errorIn } from '../origin';
import { toLayer, type ConfigLayer } from './layer';

/**
 * A file and all that it extends, the lowest first. A file that is reached twice keeps its first
 * place. Otherwise it would undo what the files in between say.
 */
export async function fileLayers(top: string): Promise<ConfigLayer[]> {
  const layers = new Map<string, ConfigLayer>();

  async function visit(file: string, above: readonly string[]): Promise<void> {
    const identity = realpathSync(file);
    const chain = [...above, identity];
    if (above.includes(identity)) {
      const circle = printable(chain.slice(chain.indexOf(identity)).join(' -> '));
      const message = `'extends' goes in a circle: ${circle}. Take one of these steps out.`;
      throw errorIn(above.at(-1)!, message, { key: 'extends' });
    }
    if (layers.has(identity)) return;

    const origin = { name: file, folder: dirname(file) };
    const layer = toLayer(origin, await readConfigFile(file), ['extends', '$schema']);
    const { extends: bases, $schema: _, ...values } = layer.values;
    const names = checkIn(
      () => file,
      () => checkOption.texts('extends', bases ?? [], './base.json'),
    );
    for (const name of names) await visit(await resolveModule(name, origin, 'extends'), chain);
    layers.set(identity, { origin, values });
  }

  await visit(top, []);
  return [...layers.values()];
}
