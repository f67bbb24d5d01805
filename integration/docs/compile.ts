/* One run of the compiler over every example, and over the declarations that the reference describes. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { newProject } from './follow';

/** What `tsc --init` writes, with Node's types. JavaScript is checked too. */
const OPTIONS = {
  module: 'nodenext',
  target: 'esnext',
  types: ['node'],
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  strict: true,
  verbatimModuleSyntax: true,
  isolatedModules: true,
  noUncheckedSideEffectImports: true,
  moduleDetection: 'force',
  skipLibCheck: true,
  checkJs: true,
  noEmit: true,
};

/** JavaScript cannot help these: a parameter or a module that has no type. */
const UNTYPED = [7006, 7016, 7031];

/** `files` has each text by its path. `entries` are the names that the package is imported by. */
export function compile(files, entries) {
  const folder = newProject();
  const imports = entries.map((entry) => `import '${entry}';`).join('\n');
  const roots = Object.entries({ ...files, 'entries.ts': imports }).map(([name, text]) => {
    const file = join(folder, name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  });
  const { options } = ts.convertCompilerOptionsFromJson(OPTIONS, folder);
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => folder;
  const program = ts.createProgram(roots, options, host);
  const checker = program.getTypeChecker();

  const { statements } = program.getSourceFile(roots.at(-1));
  const symbolsOf = (entry) => {
    const { moduleSpecifier } = statements[entries.indexOf(entry)];
    return checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier));
  };
  const typeOf = (entry, name) => {
    const symbol = symbolsOf(entry).find((one) => one.name === name);
    const isAlias = symbol.flags & ts.SymbolFlags.Alias;
    return checker.getDeclaredTypeOfSymbol(isAlias ? checker.getAliasedSymbol(symbol) : symbol);
  };
  return {
    errors() {
      const found = roots.flatMap((file) => {
        const source = program.getSourceFile(file);
        return [
          ...program.getSyntacticDiagnostics(source),
          ...program.getSemanticDiagnostics(source),
        ].filter(({ code }) => file.endsWith('ts') || !UNTYPED.includes(code));
      });
      return ts.formatDiagnostics([...program.getOptionsDiagnostics(), ...found], host);
    },
    exportsOf: (entry) => symbolsOf(entry).map(({ name }) => name),
    /** The keys of an object type, or the strings of a union. */
    membersOf(entry, name) {
      const type = typeOf(entry, name);
      return type.isUnion()
        ? type.types.map(({ value }) => value)
        : type.getProperties().map((property) => property.name);
    },
  };
}
