import { BestmatchError, createRouteTable, parsePattern } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { validateHeaderValue } from 'node:http';
import { inspect } from 'node:util';
import { runs } from '../../../integration/support/runs';
import { lenientOptions } from '../../../integration/support/spellings';
import { errorOf, tableOf } from './support/tables';

const from = { header: 'V' };
const show = (value) => inspect(value, { depth: 4, breakLength: Infinity, compact: true });

describe('a wrong option', () => {
  for (const [options, advice] of [
    [null, 'Write an object'],
    [Promise.resolve({}), 'await'],
    [{ caseSensitve: true }, "Did you mean 'caseSensitive'?"],
    [{ trailingSlash: true }, "Did you mean 'trailingSlashMatch'?"],
    [{ caseSensitive: 'no' }, 'Write true or false'],
    [{ comparator: 'spring' }, "'path-pattern'"],
    [{ suffixPatternMatch: 'true' }, "['json', 'xml']"],
    [{ suffixPatternMatch: ['json,xml'] }, 'each extension alone'],
    [{ maxUrlLength: 0 }, 'above 0'],
    [{ prefixes: { '/api': true } }, 'Write a tag'],
    [{ profiles: 'eu,beta' }, "['eu', 'beta']"],
    [{ contentNegotiation: { mediaTypes: { csv: 'csv' } } }, "'application/json'"],
    [{ allRoutes: true }, 'Put it inside versioning'],
    [{ versioning: { from, deprecated: ['1'] } }, "{ '1': { sunset: '2027-01-01' } }"],
    [{ versioning: {} }, "{ header: 'X-API-Version' }"],
    [{ versioning: { from: { heder: 'V' } } }, "Did you mean 'header'?"],
    [{ versioning: { from: { header: 'V', query: 'v' } } }, 'a list of these'],
    [{ versioning: { from: { segment: -1 } } }, 'counted from 0'],
    [{ versioning: { from, default: 1 } }, 'in quotes'],
    [{ versioning: { from, default: '3', supported: ['1', '2'] } }, "'1' or '2'"],
    [{ versioning: { from, format: 'calver' } }, 'parse and compare'],
    [{ versioning: { from, deprecated: { 1: { since: 'May' } } } }, "'2026-01-01'"],
    [
      { versioning: { from, deprecated: { 1: { since: '2027-01-01', sunset: '2026-01-01' } } } },
      'not before',
    ],
  ]) {
    it(`${show(options).slice(0, 110)} says what to write`, () => {
      const error = errorOf(() => createRouteTable(options));
      expect(error)
        .to.be.instanceOf(BestmatchError)
        .and.include({ code: 'BESTMATCH_INVALID_OPTION' });
      expect(error.message).to.contain(advice);
    });
  }

  it('names the option that holds a wrong pattern', () => {
    expect(() => createRouteTable({ contextPath: '/{all' })).to.throw(
      "In the option 'contextPath'",
    );
  });
});

describe('a wrong mapping', () => {
  for (const [fields, advice, options = { versioning: { from } }] of [
    [{ path: undefined }, 'needs one'],
    [{ path: /a/ }, 'Write a pattern'],
    [{ public: true }, 'under meta'],
    [{ methods: 'GET' }, "Did you mean 'method'?"],
    [{ method: 'GET,POST' }, 'a list of them'],
    [{ method: '*' }, 'leave the field out'],
    [{ host: 'a.test:80' }, 'without scheme or port'],
    [{ host: '{id}.test', path: '/{id}' }, 'Rename'],
    [{ consumes: 'json' }, "'application/json'"],
    [{ produces: 'text/plain;a=\r\nb' }, "'application/json'"],
    [{ query: { mode: 'fast' } }, "'mode=fast'"],
    [{ headers: 'X-Mode: fast' }, "'X-Mode=fast'"],
    [{ version: 2 }, 'in quotes'],
    [{ version: '3..1' }, "'1..3'"],
    [{ version: '1' }, 'First set the option versioning', {}],
    [{ conditions: () => true }, 'kind'],
    [{ order: '1' }, 'Write a number'],
    [{ profile: 'a & b | c' }, 'Use brackets'],
    [{ profile: '(a' }, 'Close each'],
    [{ profile: 'a b' }, 'between names'],
    [{ profile: 'off', consumes: 'json' }, "'application/json'"],
  ]) {
    it(`${show(fields)} says what to write`, () => {
      const error = errorOf(() => tableOf([{ path: '/', ...fields }], options));
      expect(error.code).to.equal('BESTMATCH_INVALID_MAPPING');
      expect(error.message).to.contain(advice);
    });
  }

  it('is refused for a group at once', () => {
    expect(() => createRouteTable().group({ path: '/{a' })).to.throw('never closed');
    expect(() => createRouteTable().group({ produces: 'json' })).to.throw('media type');
  });
});

describe('random input', () => {
  const noise = (...units) =>
    fc.string({
      unit: fc.oneof(
        { weight: 9, arbitrary: fc.constantFrom(...units) },
        fc.string({ unit: 'binary', maxLength: 1 }),
      ),
      maxLength: 14,
      size: 'max',
    });
  const url = noise(
    ...'///ab1.;=,%?#&\\*{',
    '%2e',
    '%2F',
    '%C3%A9',
    '%F0',
    '.json',
    'http://',
    '\ud800',
    '\r\n',
  ).map((text) => `/${text}`);

  it('as a pattern gives a working route or one of our errors', () => {
    let accepted = 0;
    const source = noise(
      ...'//ab{}*?:\\[]()+.|^$-',
      '**',
      '{a}',
      '{b:',
      '{*c}',
      '\\d',
      '(?<x>',
      '\ud800',
    );
    const property = fc.property(
      source,
      lenientOptions,
      fc.constantFrom('linear', 'native'),
      url,
      (text, options, regex, path) => {
        let table;
        try {
          parsePattern(text, { separator: '.', regex }).match(path);
          table = tableOf([text], { ...options, regex });
        } catch (error) {
          return void expect(error.code, error.stack).to.equal('BESTMATCH_INVALID_PATTERN');
        }
        accepted++;
        for (const tried of [path, `/${text}`]) JSON.stringify(table.match({ url: tried }));
      },
    );
    const settings = runs(5000, 5);
    fc.assert(property, settings);
    expect(accepted).to.be.above(settings.numRuns / 10);
  });

  it('as a request gives a match or a clear refusal, with headers that Node can send', () => {
    const header = noise(
      ...'*/;,=" \\.01vq',
      'text/csv',
      'q=',
      '*/*',
      'a.test',
      ':80',
      '__proto__',
    );
    const names = [
      'accept',
      'content-type',
      'content-length',
      'host',
      'v',
      'origin',
      'access-control-request-method',
    ];
    const request = fc.record({
      method: fc.constantFrom('GET', 'GET', 'OPTIONS', 'toString', ''),
      url: fc.oneof(
        url,
        url.map((text) => text.slice(1)),
      ),
      headers: fc.dictionary(fc.constantFrom(...names), fc.oneof(header, fc.array(header))),
    });
    const routes = [
      { path: '/**', produces: ['text/csv', 'a/*'], consumes: '!a/b' },
      { path: '/{a}', version: '1+', host: '{h}.**' },
      { path: ['/{a}.{b:\\w+}/{*rest}', '/*/{a}'], query: '!q', method: 'GET' },
      { path: '/{a}', version: '1..2' },
    ];
    const sources = [from, { mediaTypeParameter: 'v' }, { query: 'a' }];
    const statuses = new Set();
    const property = fc.property(
      lenientOptions,
      fc.array(request, { minLength: 25, maxLength: 25 }),
      (options, requests) => {
        const contentNegotiation = { favorParameter: true, parameterName: 'b' };
        const table = tableOf(routes, {
          ...options,
          contentNegotiation,
          versioning: { from: sources, default: '1' },
        });
        for (const result of requests.map(table.match)) {
          statuses.add(result.status ?? 200);
          if (result.matched) expect(result.toJSON().canonicalPath).to.match(/^\/(?!\/)/);
          else expect(result.detail).to.match(/^[ -~]+\.$/);
          for (const [name, value] of Object.entries(result.headers))
            validateHeaderValue(name, value);
        }
      },
    );
    fc.assert(property, runs(300, 6));
    expect([...statuses]).to.include.members([200, 204, 308, 400, 404]);
    expect(Math.max(...statuses)).to.be.below(500);
  });
});
