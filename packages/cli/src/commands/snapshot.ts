import { Engine } from '#core/tooling';
import type { Job } from '../job/job';
import type { Report } from '../job/report';
import type { Routing } from '../load/routing';
import { restoreApp } from '../snapshot/restore';
import { takeSnapshot } from '../snapshot/take';
import { printSnapshot } from '../snapshot/text';

export function snapshot({ app }: Routing, { locations }: Job): Report {
  if (!app.tables.every(({ engine }) => engine instanceof Engine)) {
    throw new Error('The module has a copy of bestmatch bundled into it. Name its source instead.');
  }
  const taken = takeSnapshot(app, locations);
  // Restoring the snapshot proves that it can be read, and gives the notes on what it could not
  // keep.
  return { output: printSnapshot(taken), notes: restoreApp(taken).unknown, exitCode: 0 };
}
