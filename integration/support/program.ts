import { spawn } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../..');

/** Starts a program against the built package, and runs `test` once its output fits `ready`. */
export async function withProgram(args, env, ready, test) {
  const child = spawn(process.execPath, args, { cwd: ROOT, env: { ...process.env, ...env } });
  const printed = { stdout: '', stderr: '' };
  try {
    await new Promise((resolve, reject) => {
      child.stderr.on('data', (chunk) => (printed.stderr += chunk));
      child.stdout.on('data', (chunk) => ready.test((printed.stdout += chunk)) && resolve());
      child.on('close', () => reject(new Error(`The program ended early: ${printed.stderr}`)));
    });
    await test(printed);
  } finally {
    child.kill();
  }
}
