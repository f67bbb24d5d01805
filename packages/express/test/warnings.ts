import { setImmediate as nextTurn } from 'node:timers/promises';

/** The warnings of whatever `build` does, and of the start-up checks that follow it. */
export async function warningsFrom(build) {
  await nextTurn();
  const { emitWarning } = process;
  const warnings = [];
  process.emitWarning = (message) => warnings.push(message);
  try {
    await build();
    await nextTurn();
  } finally {
    process.emitWarning = emitWarning;
  }
  return warnings;
}
