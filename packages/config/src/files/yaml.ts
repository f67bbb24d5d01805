import type * as Yaml from 'yaml';
import { quote } from '#core/tooling';
import { errorIn, reasonOf } from '../origin';
import { checkDepth, checkExpansion } from './limits';
import { positionIn } from './position';

const PLAIN_TEXT = 'Write straight quotes and plain spaces, not those of a word processor.';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, so only if needed
const yaml = (): typeof Yaml => require('yaml') as typeof Yaml;

/** YAML in which every plain value but a boolean or null is text, so 1.10 and dates stay as typed. */
export function parseYaml(text: string, place: string): unknown {
  function fail(offset: number, reason: string): never {
    throw errorIn(place, `This is not YAML at ${positionIn(text, offset)}: ${reason}`);
  }

  checkNesting(text, place);
  const { isScalar, parseDocument, visit } = yaml();
  const document = parseDocument(text, {
    schema: 'failsafe',
    customTags: ['bool', 'null'],
    merge: true,
    // The library compares each key with every other, which takes long in a large file.
    uniqueKeys: false,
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
  checkAliases(document, place);
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.value))
          fail(key.range![0], `The key ${quote(key.source)} is repeated. Keep one.`);
        seen.add(key.value);
      }
    },
    Scalar(_, { type, source = '', range }) {
      if (type === 'PLAIN' && /^[“”„‘’\u00a0]/.test(source)) fail(range![0], PLAIN_TEXT);
    },
    // A key with no value, as when its lines are commented out, is dropped. Only a written `null`
    // takes an inherited value away.
    Pair: (_, { value }) =>
      isScalar(value) && value.value === null && value.source === '' ? visit.REMOVE : undefined,
  });
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (cause) {
    throw errorIn(place, `This is not YAML: ${reasonOf(cause)}`, { cause });
  }
}

/** Reads the text a token at a time, which needs no recursion, to see how deep it nests. */
function checkNesting(text: string, place: string): void {
  const { CST, Lexer, Parser } = yaml();
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    checkDepth(parser.stack.filter(CST.isCollection).length, place);
  }
}

interface Size {
  readonly count: number;
  readonly depth: number;
}

/**
 * Measures the document as if each alias were written out, without writing it out. Ten lines of
 * aliases that each hold ten of the line before stand for ten billion values.
 */
function checkAliases(document: Yaml.Document, place: string): void {
  const { isAlias, isCollection, isNode, isPair, isScalar } = yaml();
  const anchors = new Map<string, Size>();

  function measure(node: unknown, key: string): Size {
    if (isAlias(node)) return anchors.get(node.source) ?? { count: 1, depth: 0 };
    const size = { count: 1, depth: 0 };
    const anchor = isNode(node) ? node.anchor : undefined;
    // An alias inside the value that it names would nest for ever.
    if (anchor) anchors.set(anchor, { count: 1, depth: Infinity });
    for (const item of isCollection(node) ? node.items : []) {
      const parts = isPair(item) ? [item.key, item.value] : [item];
      const option = key || (isPair(item) && isScalar(item.key) ? String(item.key.value) : '');
      for (const part of parts) {
        const { count, depth } = measure(part, option);
        size.count += count;
        size.depth = Math.max(size.depth, depth + 1);
      }
    }
    checkDepth(size.depth, place, key);
    checkExpansion(size.count, place);
    if (anchor) anchors.set(anchor, size);
    return size;
  }
  measure(document.contents, '');
}
