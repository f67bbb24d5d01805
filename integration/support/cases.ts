import { readFileSync } from 'node:fs';
import { join } from 'node:path';

function load(name) {
  const lines = readFileSync(join(__dirname, '../cases', name), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line, i) => {
    const table = JSON.parse(line);
    return { ...table, title: table.title ?? `${table.topic}, table ${i + 1}` };
  });
}

/** Route tables with requests and their answers. `../cases/README.md` has the format. */
export const recordedCases = [...load('spring.jsonl'), ...load('field.jsonl')];
