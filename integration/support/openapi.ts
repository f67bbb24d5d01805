/* The tools that users give an OpenAPI document to. */
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020';
import { expect } from 'chai';
import ts from 'typescript';

const validator = new Validator();

/** The document, once a validator has accepted it and each of its schemas has compiled. */
export async function publishable(document) {
  expect(await validator.validate(structuredClone(document))).to.eql({ valid: true });
  const compile = compilerFor(document);
  for (const schema of Object.values(document.components?.schemas ?? {})) compile(schema);
  JSON.stringify(document, (key, value) => {
    if (key === '$ref') expect(value).to.match(/^#\/components\/\w+\/[\w.-]+$/);
    if (key === 'schema') compile(value);
    return value;
  });
  return document;
}

/** Compiles the schemas of a document. It throws on a keyword that draft 2020-12 does not have. */
export function compilerFor({ components }) {
  const ajv = new Ajv({ strict: false, strictSchema: true, validateFormats: false, logger: false });
  ajv.addKeyword('components');
  for (const old of ['nullable', 'dependencies', 'definitions']) ajv.removeKeyword(old);
  return (schema) => ajv.compile({ allOf: [schema], components });
}

/** The compiler's errors in the types that openapi-typescript writes, followed by `usage`. */
export async function typeErrorsOf(document, usage = '') {
  const { default: writeTypes, astToString } = await import('openapi-typescript');
  const text = astToString(await writeTypes(structuredClone(document), { silent: true })) + usage;
  const options = { strict: true, noEmit: true, types: [], lib: ['lib.es5.d.ts'] };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) =>
    name === 'api.ts' ? ts.createSourceFile(name, text, rest[0]) : getSourceFile(name, ...rest);
  const program = ts.createProgram(['api.ts'], options, host);
  return ts
    .getPreEmitDiagnostics(program, program.getSourceFile('api.ts'))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}
