import type * as Yaml from 'yaml';
import { errorIn, reasonOf } from '../origin';
import { positionIn } from './position';

const PLAIN_TEXT = 'Write straight quotes and plain spaces, not those of a word processor.';

/** YAML in which every plain value but a boolean or null is text, so 1.10 and dates stay as typed. */
export function parseYaml(text: string, place: string): unknown {
  function fail(offset: number, reason: string): never {
    throw errorIn(place, `This is not YAML at ${positionIn(text, offset)}: ${reason}`);
  }

  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, so only if needed
  const { isScalar, parseDocument, visit } = require('yaml') as typeof Yaml;
  const document = parseDocument(text, {
    schema: 'failsafe',
    customTags: ['bool', 'null'],
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const oddSpace = text.search(/(?<=:|^ *-?)\u00a0/m);
    if (oddSpace >= 0) fail(oddSpace, PLAIN_TEXT);
    const isSeveral = problem.code === 'MULTIPLE_DOCS';
    fail(problem.pos[0], isSeveral ? 'Keep to one document.' : reasonOf(problem.message));
  }
  visit(document, {
    Scalar(_, { type, source = '', range }) {
      if (type === 'PLAIN' && /^[“”„‘’\u00a0]/.test(source)) fail(range![0], PLAIN_TEXT);
    },
    // A key whose lines are all commented out says nothing. Only a written `null` takes away.
    Pair: (_, { value }) =>
      isScalar(value) && value.value === null && value.source === '' ? visit.REMOVE : undefined,
  });
  try {
    return document.toJS();
  } catch (cause) {
    throw errorIn(place, `This is not YAML: ${reasonOf(cause)}`, { cause });
  }
}
