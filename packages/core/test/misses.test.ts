import { expect } from 'chai';
import fc from 'fast-check';
import { validateHeaderValue } from 'node:http';
import { actionFor, toHttpError, toProblem } from '#core/adapter';
import { runs } from '../../../integration/support/runs';
import { Engine } from '../src/engine/engine';
import { resolveSettings } from '../src/options/settings';
import { tableOf } from './support/tables';

const table = tableOf(
  [
    { method: 'GET', path: '/users/{id}' },
    { method: 'POST', path: '/uploads', consumes: 'text/csv', produces: 'text/csv' },
    { path: '/search', query: 'q' },
    { path: '/hidden', headers: 'X-Key=1' },
    { path: '/reports', version: '2..3' },
    { path: '/{version}/orders', version: '1+' },
  ],
  {
    maxUrlLength: 50,
    trailingSlashMatch: 'redirect',
    versioning: {
      from: [{ query: 'v' }, { variable: 'version' }],
      supported: ['1', '2', '3', '4'],
    },
  },
);

describe('a miss', () => {
  const served = ['2', '3'];
  for (const [line, status, code, supportedVersions, headers] of [
    ['GET /nothing', 404, 'NOT_FOUND'],
    ['GET /hidden', 404, 'NOT_FOUND'],
    ['GET /docs/orders', 404, 'NOT_FOUND'],
    ['GET /users/%ff', 400, 'BAD_PATH'],
    [`GET /${'a'.repeat(50)}`, 414, 'URL_TOO_LONG'],
    ['PUT /users/1', 405, 'METHOD_NOT_ALLOWED'],
    ['POST /uploads', 415, 'UNSUPPORTED_MEDIA_TYPE', undefined, { 'content-type': 'a/b' }],
    ['POST /uploads', 406, 'NOT_ACCEPTABLE', undefined, { accept: 'a/b' }],
    ['GET /search', 400, 'QUERY_MISMATCH'],
    ['GET /reports', 400, 'VERSION_MISSING', served],
    ['GET /reports?v=x', 400, 'VERSION_INVALID', served],
    ['GET /v1/orders?v=2', 400, 'VERSION_INVALID', ['1', '2', '3', '4']],
    ['GET /reports?v=1', 404, 'VERSION_UNSUPPORTED', served],
    ['GET /reports?v=4', 400, 'VERSION_UNSUPPORTED', served],
    ['GET /reports?v=5', 400, 'VERSION_UNSUPPORTED', served],
  ]) {
    it(`is ${status} ${code} for ${line.slice(0, 30)}, also as an error and as problem details`, () => {
      const [method, url] = line.split(' ');
      const miss = table.match({ method, url, headers });
      const problem = toProblem(miss);
      const body = JSON.parse(problem.body);
      for (const form of [miss, toHttpError(miss), body]) {
        expect(form).to.include({ status, code, detail: miss.detail });
        expect(form.supportedVersions).to.eql(supportedVersions);
      }
      expect(body.title).to.be.a('string');
      expect(problem.headers).to.include({
        ...miss.headers,
        'content-type': 'application/problem+json',
      });
    });
  }

  for (const [method, url, status] of [
    ['OPTIONS', '/users/1', 204],
    ['GET', '/users/1/', 308],
  ]) {
    it(`has no code and no body if it is a ${status}`, () => {
      const miss = table.match({ method, url });
      expect(miss).to.include({ status }).and.not.have.property('code');
      expect(toProblem(miss)).to.eql({ status, headers: miss.headers, body: undefined });
    });
  }

  for (const [url, ...actions] of [
    ['/nothing', 'next', 'next', 'next'],
    ['/search', 'error', 'next', 'respond'],
    ['/reports?v=1', 'next', 'next', 'respond'],
    ['/users/1/', 'respond', 'respond', 'respond'],
  ]) {
    it(`for ${url} leads to ${actions} under error, next and respond`, () => {
      const miss = table.match({ url });
      const under = (onMismatch) => actionFor(miss, resolveSettings({ onMismatch }));
      expect(['error', 'next', 'respond'].map(under)).to.eql(actions);
    });
  }

  for (const [field, write, headers] of [
    ['produces', (i) => `a/b${i}`, { accept: 'c/d' }],
    ['consumes', (i) => `a/b${i}`, { 'content-type': 'c/d' }],
    ['query', (i) => `mode=${i}`],
    ['headers', (i) => `x-${i}`],
    ['conditions', (i) => ({ kind: `plan${i}`, match: () => false })],
  ]) {
    it(`stays short when hundreds of routes differ in ${field}`, () => {
      const routes = Array.from({ length: 300 }, (_, i) => ({ path: '/', [field]: write(i) }));
      const miss = tableOf(routes).match({ headers });
      expect(miss.matched).to.equal(false);
      expect((miss.detail + (miss.headers.accept ?? '')).length).to.be.below(600);
    });
  }
});

describe('junk in the place of a version or a media type', () => {
  const pieces = [
    ...[
      '1',
      '2',
      '0',
      '9'.repeat(20),
      '.',
      '..',
      'x',
      '*',
      '^',
      '~',
      '>=',
      '||',
      ' ',
      '-',
      '+',
      'v',
    ],
    ...['beta', '2024-01-01', '2024-13-01', ',', ';', 'q=', 'v=', '"', '\\', '/', '%', '=', 'é'],
    ...[
      '\r\n',
      '\0',
      '\ud800',
      '<script>',
      '__proto__',
      'a'.repeat(300),
      'application/json',
      '*/*',
    ],
  ];
  const junk = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((all) => all.join(''));
  const type = fc.oneof(
    junk,
    junk.map((text) => `application/vnd.acme.v${text}+json`),
    junk.map((text) => `application/json;${text}`),
  );
  const sent = fc.record(
    { v: junk, pin: junk, accept: type, 'content-type': type },
    { requiredKeys: [] },
  );

  for (const [format, start] of [
    ['number', '1'],
    ['semver', '1'],
    ['date', '2024-01-01'],
  ]) {
    it(`gets a match or a short 4xx with sound headers, under format ${format}`, () => {
      const from = [
        { header: 'V' },
        { mediaTypeParameter: 'v' },
        { mediaType: 'application/vnd.acme.v{version}+json' },
      ];
      const versioning = { from, format, report: true, default: ({ headers }) => headers.pin };
      const json = 'application/json';
      const routes = [
        { path: '/', version: `${start}+`, produces: json, consumes: json },
        { path: '/plain', produces: json },
      ];
      const junkTable = tableOf(routes, { versioning });
      const property = fc.property(fc.constantFrom('/', '/plain'), sent, (url, headers) => {
        const result = junkTable.match({ url, headers });
        for (const header of Object.entries(result.headers)) validateHeaderValue(...header);
        if (result.matched) {
          expect(result.mediaType).to.match(
            /^application\/(json|vnd\.acme\.v[\w.+*^~|-]{1,100}\+json)$/,
          );
          return;
        }
        expect(result.status).to.be.within(400, 499);
        expect(JSON.parse(toProblem(result).body).detail).to.match(/^[ -~]{1,300}$/);
      });
      fc.assert(property, runs(1500));
    });
  }
});

describe('a preflight to a route for any method', () => {
  const preflight = { origin: 'https://app.example', 'access-control-request-method': 'POST' };
  const answer = (mappings, headers) => {
    const engine = new Engine(resolveSettings({ versioning: { from: { header: 'V' } } }));
    mappings.forEach((fields, i) =>
      engine.add({ path: '/', ...fields }, i, { takesOptions: true }),
    );
    return engine.match({ method: 'OPTIONS', headers: { ...preflight, ...headers } });
  };

  for (const [fields, failing, meeting] of [
    [{ headers: 'X-Key=1' }, {}, { 'x-key': '1' }],
    [{ version: '2' }, {}, { v: '2' }],
    [{ version: '2' }, { v: '3' }, { v: '2' }],
    [{ produces: 'text/csv' }, { accept: 'a/b' }, {}],
    [{ consumes: 'text/csv' }, { 'content-type': 'a/b' }, {}],
    [{ conditions: { kind: 'key', match: ({ headers }) => !!headers.key } }, {}, { key: '1' }],
  ]) {
    it(`runs it only if ${Object.keys(fields)} holds, which ${JSON.stringify(failing)} does not`, () => {
      const miss = answer([fields], failing);
      expect([miss.status, miss.wouldMatch?.handler]).to.eql([204, 0]);
      expect(answer([fields], meeting).handler).to.equal(0);
      expect(answer([fields, {}], failing).handler).to.equal(1);
      expect(answer([{ ...fields, method: 'OPTIONS' }], failing).handler).to.equal(0);
    });
  }
});
