// Prints what loading each adapter adds, as a fraction of the time that its framework takes to load.
// Usage: node bench/workers/load.mjs [ROUNDS]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median } from '../process.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const rounds = Number(process.argv[2] ?? 21);

/** Both are loaded in one fresh process, so a change in the machine's load reaches both alike. */
function loadOnce(framework) {
  const program = `
    const start = performance.now();
    require('${framework}');
    const between = performance.now();
    require('bestmatch/${framework}');
    const end = performance.now();
    console.log(JSON.stringify({ framework: between - start, adapter: end - between }));`;
  return JSON.parse(execFileSync(process.execPath, ['-e', program], { cwd: ROOT }));
}

function measure(framework) {
  const runs = Array.from({ length: rounds }, () => loadOnce(framework));
  return {
    fraction: median(runs.map((run) => run.adapter / run.framework)),
    adapterMilliseconds: median(runs.map((run) => run.adapter)),
    frameworkMilliseconds: median(runs.map((run) => run.framework)),
  };
}

console.log(JSON.stringify({ express: measure('express'), fastify: measure('fastify') }));
