import { expect } from 'chai';
import { expectFailure, load } from './project';

const withVariable = (name, value) => load({}, { env: { [`BESTMATCH_${name}`]: value } });

describe('a value that was typed with a slip', () => {
  for (const [name, value, cause] of [
    ['CONTEXT_PATH', '${BASE_PATH}', 'placeholder'],
    ['CONTEXT_PATH', '/api/${STAGE:-dev}', 'placeholder'],
    ['CONTEXT_PATH', '${server.base}', 'placeholder'],
    ['CONTEXT_PATH', '$BASE/api', 'placeholder'],
    ['CONTEXT_PATH', '%BASE%', 'placeholder'],
    ['CONTEXT_PATH', '$(BASE)', 'placeholder'],
    ['CONTEXT_PATH', 'undefined', 'placeholder'],
    ['PROFILES', 'eu,${REGION}', 'placeholder'],
    ['VERSIONING__FROM__QUERY', '<no value>', 'placeholder'],
    ['CONTEXT_PATH', 'https://example.com/api', 'It is a URL'],
    ['CONTEXT_PATH', 'localhost:3000/api', 'It is a URL'],
    ['CONTEXT_PATH', 'C:/Program Files/Git/api', 'Git Bash'],
    ['CONTEXT_PATH', '\\api', 'forward slashes'],
    ['CONTEXT_PATH', '/api;', 'the path alone'],
    ['CONTEXT_PATH', '/api,/v2', 'one path'],
    ['CONTEXT_PATH', 'None', 'null for no path'],
    ['CONTEXT_PATH', '“/api”', 'A quote'],
    ['CONTEXT_PATH', '/api # for now', 'A comment'],
    ['PROFILES', 'eu #beta', 'A comment'],
    ['PREFIXES', '{"rest":"/api"}', "write { '/api': 'rest' }"],
    ['PREFIXES', '{"https://example.com":"rest"}', 'It is a URL'],
    ['SUFFIX_PATTERN_MATCH', 'flase', 'true or false'],
    ['SUFFIX_PATTERN_MATCH', 'false;', 'true or false'],
    ['VERSIONING__FROM__QUERY', '?v=', 'the name alone'],
    ['VERSIONING__FROM__VARIABLE', '{version}', 'name alone'],
    ['CONTENT_NEGOTIATION__DEFAULT_CONTENT_TYPE', 'text/csv;text/html', 'commas'],
  ]) {
    it(`is refused with its cause: ${name}=${value}`, () =>
      expectFailure(withVariable(name, value), `In BESTMATCH_${name}`, cause));
  }

  for (const [name, value, options] of [
    ['SUFFIX_PATTERN_MATCH', 'Y', { suffixPatternMatch: true }],
    ['SUFFIX_PATTERN_MATCH', 'disabled', { suffixPatternMatch: false }],
    ['PROFILES', 'eu;beta', { profiles: ['eu', 'beta'] }],
    ['PROFILES', '"eu", "beta"', { profiles: ['eu', 'beta'] }],
    ['PREFIXES', '{"/api": "a;b"}', { prefixes: { '/api': ['a', 'b'] } }],
    ['CONTEXT_PATH', 'NULL', {}],
  ]) {
    it(`is read as it was meant: ${name}=${value}`, async () => {
      expect(await withVariable(name, value)).to.eql(options);
    });
  }

  it('is refused in a file too, unless a higher source replaces it', async () => {
    const files = { 'bestmatch.config.yaml': 'contextPath: ${BASE_PATH}' };
    await expectFailure(load(files), 'bestmatch.config.yaml', 'placeholder');
    const env = { BESTMATCH_CONTEXT_PATH: '/api' };
    expect(await load(files, { env })).to.eql({ contextPath: '/api' });
  });
});

describe('a value that only looks like a slip', () => {
  for (const config of [
    ...['api', '/none', 'v1.0/api', '/$odata', '/${tenant}', '/v1:beta', '/{id:[a-z,/ #]+}'].map(
      (contextPath) => ({ contextPath }),
    ),
    { prefixes: { api: ['rest'], '/a': ['/a'], '/b': ['#public'] } },
    { suffixPatternMatch: ['.all'] },
    { variableTypes: { quoted: '"\\w+ #"' } },
    { contentNegotiation: { parameterName: '$format', defaultContentType: ['text/csv;header=a'] } },
    { versioning: { from: { header: 'V' }, deprecated: { 1: { link: 'https://a.example/#v1' } } } },
  ]) {
    it(`stays as it is: ${JSON.stringify(config)}`, async () => {
      expect(await load({ 'bestmatch.config.json': config })).to.eql(config);
    });
  }
});
