import { Validator } from '@seriousme/openapi-schema-validator';
import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';

const validator = new Validator();

export const validDocument = (table, options) => checked(toOpenApi(table, options));

/** The document, once it has passed the schema and the rules of OpenAPI that no schema can state. */
export async function checked(document) {
  expect(await validator.validate(structuredClone(document))).to.deep.equal({ valid: true });
  expect(validator.version).to.equal('3.1');

  const expectDistinct = (items) => expect([...new Set(items)]).to.deep.equal(items);
  expectDistinct(Object.keys(document.paths).map((path) => path.replace(/\{.*?\}/g, '{}')));
  const ids = [];
  for (const [path, item] of Object.entries(document.paths)) {
    const variables = [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => name);
    for (const { operationId, parameters = [] } of Object.values(item)) {
      const inPath = parameters.filter((parameter) => parameter.in === 'path');
      expect(
        inPath.map(({ name }) => name),
        path,
      ).to.deep.equal(variables);
      expectDistinct(parameters.map((parameter) => `${parameter.in} ${parameter.name}`));
      if (operationId) ids.push(operationId);
    }
  }
  expectDistinct(ids);
  return document;
}
