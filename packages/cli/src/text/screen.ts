export interface Screen {
  readonly colour: boolean;
  /** In columns. Output for a pipe or a file has none, so that each row stays one line. */
  readonly width: number | undefined;
}

const USUAL_WIDTH = 80;
/** Below this, wrapped text is harder to read than text that the terminal breaks. */
const LEAST_WIDTH = 20;

export function screenOf({ isTTY, columns }: NodeJS.WriteStream): Screen {
  const { NO_COLOR, TERM, COLUMNS = '' } = process.env;
  const stated = /^[1-9]\d*$/.test(COLUMNS) ? Number(COLUMNS) : undefined;
  const width = isTTY ? columns || (stated ?? USUAL_WIDTH) : stated;
  return {
    colour: Boolean(isTTY) && !NO_COLOR && TERM !== 'dumb',
    width: width && Math.max(width, LEAST_WIDTH),
  };
}
