// Usage: node bench/run.mjs [SECTION...] [--runs 5] [--only REGEX] [--node PATH] [--profile FOLDER]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { useNode } from './process.mjs';
import { sections } from './sections.mjs';
import { printTable } from './table.mjs';

const { values: flags, positionals: wanted } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    only: { type: 'string', default: '' },
    profile: { type: 'string' },
    node: { type: 'string', multiple: true, default: [] },
  },
  allowPositionals: true,
});

const unknown = wanted.find((name) => !Object.hasOwn(sections, name));
if (unknown)
  throw new Error(
    `There is no section ${unknown}. Write any of: ${Object.keys(sections).join(' ')}`,
  );
if (!/^[1-9]\d*$/.test(flags.runs)) throw new Error('Write --runs with a number, such as 5.');

const only = new RegExp(flags.only, 'i');
const chosen = (rows) => Object.entries(rows).filter(([name]) => only.test(name));
const nodes = [process.execPath, ...flags.node].map((path) => ({
  path,
  version: execFileSync(path, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim(),
}));

const versions = nodes.map(({ version }) => version).join(' and ');
console.log(`Node ${versions}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of wanted.length > 0 ? wanted : Object.keys(sections)) {
  const section = sections[name];
  const rows = chosen(section.rows);
  if (rows.length === 0) continue;
  const start = performance.now();
  const results = [];
  for (const { path, version } of nodes) {
    useNode(path, flags.profile ? ['--cpu-prof', `--cpu-prof-dir=${flags.profile}`] : []);
    const runs = [];
    while (runs.length < Number(flags.runs)) runs.push(await section.run(rows));
    results.push({ node: version.split('.')[0], runs });
  }
  console.log(
    `\n${name}: ${section.title} (${Math.round((performance.now() - start) / 1000)} s)\n`,
  );
  printTable(
    section.columns,
    rows.map(([row]) => row),
    results,
  );
}
