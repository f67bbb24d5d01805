import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';

let execPath = process.execPath;
let nodeFlags = [];

/** Says which Node the next workers run on, and with which flags. */
export function useNode(path, flags) {
  [execPath, nodeFlags] = [path, flags];
}

/** Starts a worker in its own process. `ask` rejects if the worker dies, as it does on a wrong answer. */
export function startWorker(file, ...args) {
  const path = fileURLToPath(new URL(file, import.meta.url));
  const child = fork(path, args.map(String), { execPath, execArgv: ['--expose-gc', ...nodeFlags] });
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const waiting = [];
  child.on('message', (answer) => waiting.shift()(answer));
  return {
    ask(question = 'run') {
      child.send(question, () => {});
      return Promise.race([
        new Promise((resolve) => waiting.push(resolve)),
        exited.then(() => Promise.reject(new Error(`${file} failed for ${args.join(', ')}`))),
      ]);
    },
    stop() {
      // A worker exits on this, and so writes any profile that `--cpu-prof` has asked for.
      if (child.connected) child.disconnect();
      return exited;
    },
  };
}

/** The worker's side of `ask`. */
export function answerWith(work) {
  process.on('message', async (question) => process.send(await work(question)));
  process.on('disconnect', () => process.exit());
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** Workers take short turns, so that a change in the machine's load reaches them all alike. */
export async function takeTurns(workers, rounds, turn = (worker) => worker.ask()) {
  const results = workers.map(() => []);
  try {
    for (let round = 0; round < rounds; round++) {
      for (const [i, worker] of workers.entries()) results[i].push(await turn(worker, round));
    }
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
  return results;
}

/** How many times as fast `ours` is as `theirs`: the median over rounds, from their costs. */
export function speedRatio(ours, theirs) {
  return median(ours.map((cost, round) => theirs[round] / cost));
}

/** Times a small case and a large one in turns. The first third of the rounds only warm up. */
export async function compareSizes(timeSmall, timeLarge, rounds) {
  const [small, large] = [[], []];
  for (let round = 0; round < rounds; round++) {
    const times = [await timeSmall(), await timeLarge()];
    if (round < rounds / 3) continue;
    small.push(times[0]);
    large.push(times[1]);
  }
  return { large: median(large), growth: speedRatio(small, large) };
}
