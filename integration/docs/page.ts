/* Reads a page of the manual. CONTRIBUTING.md says how its code blocks are written. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/program';

const FENCED = /^```(\w*)\n(.*?)^```$/gms;
const LABEL = /^(?:\/\/|#) (?:(Express|Fastify):? ?)?(add to )?([\w.-]+\.\w+)?$/m;

export const read = (page) => readFileSync(join(ROOT, page), 'utf8');
export const proseOf = (page) => read(page).replace(FENCED, '');

export const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function blocksOf(page) {
  return [...read(page).matchAll(FENCED)].map(([, language, text]) => {
    const [, framework, adds, name] = LABEL.exec(text.split('\n')[0]) ?? [];
    return { language, text, framework, adds, name };
  });
}

/** What a reader does on a page, for each framework that it names: `{ file, text }` or a command. */
export function walksOf(page) {
  const blocks = blocksOf(page);
  const named = [...new Set(blocks.flatMap(({ framework }) => framework ?? []))];
  return (named.length > 0 ? named : [undefined])
    .map((framework) => {
      const own = blocks.filter((block) => (block.framework ?? framework) === framework);
      return { framework, steps: stepsOf(page, own) };
    })
    .filter(({ steps }) => steps.length > 0);
}

function stepsOf(page, blocks) {
  const files = new Map();
  let last;
  return blocks.flatMap(({ language, text, adds, name }, at) => {
    if (language === 'console') return commandsOf(text);
    if (language === 'diff') {
      files.set(name, patched(files.get(name), text));
      return { file: name, text: files.get(name) };
    }
    if (!name && language !== 'js' && language !== 'ts') return [];
    const isNew = name ? !adds : text.startsWith('import ');
    const file = name ?? (isNew ? `example-${at}.m${language}` : last);
    if (!file || files.has(file) === isNew) {
      throw new Error(`In ${page}, this block must start a new file or add to one:\n${text}`);
    }
    last = file;
    files.set(file, (files.get(file) ?? '') + text);
    return { file, text: files.get(file) };
  });
}

/** Applies a diff whose first line names the file. */
function patched(source, diff) {
  const lines = diff.trimEnd().split('\n').slice(1);
  const without = (mark) =>
    lines.flatMap((line) => (line[0] === mark ? [] : line.slice(1))).join('\n');
  if (!source?.includes(without('+'))) throw new Error(`This diff fits no file:\n${diff}`);
  return source.replace(without('+'), () => without('-'));
}

function commandsOf(text) {
  const [, ...parts] = text.replaceAll('\\\n', '').split(/^\$ /m);
  return parts.map((part) => {
    const [line, ...shown] = part.trimEnd().split('\n');
    const words = line
      .match(/(?:'[^']*'|"[^"]*"|\S)+/g)
      .map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
    return { line, words, shown: shown.join('\n') };
  });
}
