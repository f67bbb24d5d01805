/*
 * `params[name] = value` is quick only where V8 has seen one name on one shape of object. A line that
 * sets the variables of all routes has seen many, and then takes a sixth of a match's time. So the
 * first few shapes that requests need each get a line of their own. All the lines do the same.
 */
import type { Variables } from '../pattern/capture';

const LINES = 16;
const SHARED_LINE = -1;

/** The line for each list of names. All tables share this, since they all run the same lines. */
const lines = new Map<string, number>();

/**
 * Which `case` of `storeParam` sets the last of these names. `['owner', 'repo']` gets a case of its
 * own, so that V8 sees one shape of object there.
 */
export function lineFor(names: readonly string[]): number {
  const shape = JSON.stringify(names);
  if (lines.size < LINES && !lines.has(shape)) lines.set(shape, lines.size);
  return lines.get(shape) ?? SHARED_LINE;
}

// prettier-ignore
export function storeParam(line: number, params: Variables, name: string, value: string): void {
  switch (line) {
    // Stryker disable ConditionalExpression: an emptied case falls into the next, which does the same
    case 0: params[name] = value; break;
    case 1: params[name] = value; break;
    case 2: params[name] = value; break;
    case 3: params[name] = value; break;
    case 4: params[name] = value; break;
    case 5: params[name] = value; break;
    case 6: params[name] = value; break;
    case 7: params[name] = value; break;
    case 8: params[name] = value; break;
    case 9: params[name] = value; break;
    case 10: params[name] = value; break;
    case 11: params[name] = value; break;
    case 12: params[name] = value; break;
    case 13: params[name] = value; break;
    case 14: params[name] = value; break;
    case 15: params[name] = value; break;
    // Stryker restore ConditionalExpression
    default: params[name] = value;
  }
}
