import { printable } from '#core/tooling';

/** All that a run of the command has to say. */
export interface Report {
  /** For standard output. */
  readonly output?: string;
  /** For standard error, a line each. */
  readonly notes?: readonly string[];
  /**
   * 1 is a finding: a conflict, no match or a breaking change. 2 means that the command could not
   * do its work.
   */
  readonly exitCode: 0 | 1 | 2;
}

/**
 * A report with an error's message and no stack. The message keeps its lines, since a pattern error
 * points at a character.
 */
export function failureReport(error: unknown): Report {
  const message = error instanceof Error ? error.message : String(error);
  return { notes: [message.split('\n').map(printable).join('\n')], exitCode: 2 };
}
