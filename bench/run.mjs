import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { sections } from './sections.mjs';
import { printTable } from './table.mjs';

const { values: flags, positionals: wanted } = parseArgs({
  options: { runs: { type: 'string', default: '5' }, only: { type: 'string', default: '' } },
  allowPositionals: true,
});

const unknown = wanted.find((name) => !Object.hasOwn(sections, name));
if (unknown)
  throw new Error(
    `There is no section ${unknown}. Write any of: ${Object.keys(sections).join(' ')}`,
  );
if (!/^[1-9]\d*$/.test(flags.runs)) throw new Error('Write --runs with a number, such as 5.');

const only = new RegExp(flags.only, 'i');
const isWanted = (row) => only.test(row);

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of wanted.length > 0 ? wanted : Object.keys(sections)) {
  const runs = [];
  while (runs.length < Number(flags.runs)) runs.push(await sections[name].run(isWanted));
  printTable(sections[name].title, runs);
}
