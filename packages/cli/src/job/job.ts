/*
 * What passes between the command's two processes. A job is what the user asked for, read from
 * the arguments, and a report is the answer. Both are plain data, since they travel as JSON.
 */
import { quote } from '#core/tooling';
import type { Screen } from '../text/screen';
import type { Invocation } from './arguments';

export interface Job extends Invocation {
  /** Where the output will be shown. The child cannot see that for itself. */
  readonly screen: Screen;
}

/** The child writes its report here. */
export const REPORT_FD = 3;

/** Whose code a job runs, to start a message with. */
export function subjectOf({ command, module }: Job): string {
  return command === 'config' ? 'The config' : quote(module);
}
