import { decode } from '../path/escape';
import { pathOf } from '../path/read';
import { foldCase } from '../pattern/segment';
import type { MountedTable, WholeApp } from './app';
import { withoutRest, type Mount } from './mount';

/** Holds the tables whose mounts start with the same words: `/api/orgs/:org` is at `api`, `orgs`. */
interface IndexNode {
  /** Indexes into the app's `tables`. */
  readonly tables: number[];
  readonly children: Map<string, IndexNode>;
}

const indexes = new WeakMap<WholeApp, IndexNode>();

/**
 * The tables that a URL may lead to, in the app's order. There may be too many, but never too few.
 */
export function tablesNear(app: WholeApp, url = '/'): readonly MountedTable[] {
  if (app.tables.length < 2) return app.tables;
  let node: IndexNode | undefined = indexOf(app);
  const found = [...node.tables];
  for (const segment of pathOf(url)?.split('/') ?? []) {
    const word = wordOf(decode(segment.split(';')[0]!) ?? '');
    if (word === '') continue;
    node = node.children.get(word);
    if (!node) break;
    found.push(...node.tables);
  }
  return found.sort((a, b) => a - b).map((i) => app.tables[i]!);
}

function indexOf(app: WholeApp): IndexNode {
  let root = indexes.get(app);
  if (root) return root;
  root = { tables: [], children: new Map() };
  for (const [i, { mount }] of app.tables.entries()) {
    let node: IndexNode = root;
    for (const word of leadingWords(mount)) {
      if (!node.children.has(word)) node.children.set(word, { tables: [], children: new Map() });
      node = node.children.get(word)!;
    }
    node.tables.push(i);
  }
  indexes.set(app, root);
  return root;
}

function* leadingWords({ parts }: Mount): Generator<string> {
  for (const [i, { pattern, isFromRoot }] of parts.entries()) {
    if (!pattern || (isFromRoot && i > 0)) return;
    for (const segment of withoutRest(pattern).segments) {
      if (segment.kind !== 'literal' || wordOf(segment.text) === '') return;
      yield wordOf(segment.text);
    }
  }
}

/**
 * A segment in folded case and cut at its semicolon, since routers differ on how they read those.
 */
function wordOf(text: string): string {
  return foldCase(text.split(';')[0]!);
}
