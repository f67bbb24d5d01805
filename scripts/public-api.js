// Writes down the public API in api/, from the built declarations. Run it as `npm run api`.
// integration/public-api.test.ts fails while the two differ, so no change goes in unseen.
const { mkdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const ts = require('typescript');

const ROOT = join(__dirname, '..');
const ENTRIES = ['core', 'express', 'fastify', 'config'];

const recordOf = (entry) => join(ROOT, 'api', `${entry}.d.ts`);
const declarationsOf = (entry) =>
  readFileSync(join(ROOT, 'packages', entry, 'dist/index.d.ts'), 'utf8');

/** Without comments and in the order of names, so that rewording or moving code changes nothing. */
function describeApi(declarations) {
  const file = ts.createSourceFile('index.d.ts', declarations, ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const nameOf = (node) => (node.declarationList?.declarations[0] ?? node).name?.text ?? '';
  const statements = file.statements
    .filter((node) => !ts.isImportDeclaration(node))
    .toSorted((a, b) => nameOf(a).localeCompare(nameOf(b), 'en'))
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file));
  return `// Written by 'npm run api'.\n\n${statements.join('\n\n')}\n`;
}

if (require.main === module) {
  mkdirSync(join(ROOT, 'api'), { recursive: true });
  for (const entry of ENTRIES) writeFileSync(recordOf(entry), describeApi(declarationsOf(entry)));
}

module.exports = { ENTRIES, declarationsOf, describeApi, recordOf };
