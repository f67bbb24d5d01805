import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { answerWith, median } from '../process.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ROUNDS = 3;

/** Both are loaded in one fresh process, so a change in the machine's load reaches both alike. */
function shareOf(adapter) {
  const program = `
    const start = performance.now();
    require('${adapter.split('/')[1]}');
    const between = performance.now();
    require('${adapter}');
    process.stdout.write(String((performance.now() - between) / (between - start)));`;
  return Number(execFileSync(process.execPath, ['-e', program], { cwd: ROOT }));
}

answerWith((adapter) => median(Array.from({ length: ROUNDS }, () => shareOf(adapter))));
