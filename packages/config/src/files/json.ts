import { parseTree, printParseErrorCode, visit, type Node, type ParseError } from 'jsonc-parser';
import { quote } from '#core/tooling';
import { errorIn } from '../origin';
import { checkDepth } from './limits';
import { positionIn } from './position';

/** JSON with comments and trailing commas. A number is kept as text, since 1.10 is not 1.1. */
export function parseJson(text: string, file: string): unknown {
  checkNesting(text, file);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const textOf = ({ offset, length }: Node | ParseError): string =>
    text.slice(offset, offset + length);

  const [error] = errors;
  if (error) {
    const where = positionIn(text, error.offset);
    throw errorIn(file, `This is not JSON at ${where}: ${problemOf(error, textOf(error))}.`);
  }

  function valueOf(node: Node): unknown {
    const { type, children = [] } = node;
    if (type === 'array') return children.map(valueOf);
    if (type !== 'object') return type === 'number' ? textOf(node) : node.value;
    const entries = new Map<unknown, unknown>();
    for (const property of children) {
      const [key, value] = property.children as [Node, Node];
      if (entries.has(key.value)) {
        const where = positionIn(text, key.offset);
        throw errorIn(file, `The key ${quote(key.value)} is repeated at ${where}. Keep one.`);
      }
      entries.set(key.value, valueOf(value));
    }
    return Object.fromEntries(entries);
  }
  return tree && valueOf(tree);
}

/** The parser calls itself for each level, so this stops it before the stack can overflow. */
function checkNesting(text: string, file: string): void {
  let depth = 0;
  const open = (): void => checkDepth(++depth, file);
  const close = (): void => void depth--;
  visit(text, { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close });
}

function problemOf({ error }: ParseError, found: string): string {
  const code = printParseErrorCode(error);
  if (code !== 'InvalidSymbol') return code.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  if (/^\s/.test(found)) return 'this space is not a plain one, so type it again';
  return `${quote(found)} has no place here. Text goes in straight double quotes, and comments after //`;
}
