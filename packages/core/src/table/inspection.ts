/**
 * The command loads an app whose options it does not write. While it does, every route records its
 * location, and conflicts are left to the command, so that they neither log nor stop the app.
 */
export interface Inspection {
  /** What an adapter has found besides conflicts, such as a lost guard, by engine. */
  readonly hostFindings: Map<object, readonly string[]>;
}

let current: Inspection | undefined;

/** It lasts as long as the process. */
export function beginInspection(): Inspection {
  return (current ??= { hostFindings: new Map() });
}

export function currentInspection(): Inspection | undefined {
  return current;
}
