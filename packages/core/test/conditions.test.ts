import { createRouteTable } from 'bestmatch';
import { expect } from 'chai';
import { answerOf, matchOne, tableOf } from './support/tables';

const at = (...conditions) => conditions.map((fields) => ({ path: '/', ...fields }));
const sending = (headers, method = 'GET', url = '/') => ({ method, url, headers });

describe('method', () => {
  it('lists what is allowed on a 405, and on the automatic answer to OPTIONS', () => {
    const table = tableOf(at({ method: 'PROPFIND' }, { method: 'get' }));
    const allow = 'GET, HEAD, OPTIONS, PROPFIND';
    expect(table.match(sending({}, 'PUT'))).to.deep.include({ status: 405, headers: { allow } });
    expect(table.match(sending({}, 'OPTIONS'))).to.deep.include({
      status: 204,
      headers: { allow },
    });
  });

  for (const [methods, method, answer] of [
    [[undefined], 'OPTIONS', 204],
    [[undefined], 'COPY', 0],
    [[undefined, 'GET'], 'HEAD', 1],
    [[undefined, 'GET', 'HEAD'], 'HEAD', 2],
    [['OPTIONS'], 'GET', 404],
  ]) {
    it(`answers ${method} among ${JSON.stringify(methods)} with ${answer}`, () => {
      expect(
        answerOf(at(...methods.map((one) => ({ method: one }))), sending({}, method)),
      ).to.equal(answer);
    });
  }
});

describe('host', () => {
  const routes = at({}, { host: '{tenant}.example.com' }, { host: ['www.example.com', '\\[::1]'] });
  for (const [headers, answer] of [
    [{ host: 'WWW.example.com.:8080' }, 2],
    [{ host: '[::1]:80' }, 2],
    [{ ':authority': 'acme.example.com' }, 1],
    [{ host: 'a.b.example.com' }, 0],
    [{}, 0],
  ]) {
    it(`gives ${JSON.stringify(headers)} to route ${answer}`, () =>
      expect(answerOf(routes, sending(headers))).to.equal(answer));
  }

  it('adds its variables to params, from the name that an adapter gives', () => {
    const table = tableOf([{ path: '/{id}', host: '{tenant}.test' }]);
    const result = table.match({ url: '/7', headers: { host: 'proxy' }, hostname: 'Acme.test' });
    expect(result.params).to.eql({ tenant: 'acme', id: '7' });
  });

  it('is filtered before the method', () => {
    const hosted = at({ host: 'a.test', method: 'GET' }, { method: 'PUT' });
    expect(answerOf(hosted.slice(0, 1), sending({ host: 'b.test' }, 'PUT'))).to.equal(404);
    expect(answerOf(hosted, sending({ host: 'b.test' }))).to.equal(405);
  });
});

describe('consumes', () => {
  const routes = at(
    { consumes: 'application/json' },
    { consumes: 'application/*+json' },
    { consumes: 'application/*' },
  );
  for (const [headers, answer] of [
    [{ 'content-type': 'APPLICATION/JSON ; charset="a;b"' }, 0],
    [{ 'content-type': 'application/problem+json' }, 1],
    [{ 'content-length': '2' }, 2],
    [{ 'content-type': '', 'transfer-encoding': 'chunked' }, 2],
    [{ 'content-type': 'text/plain' }, 415],
    [{ 'content-type': '*/*' }, 415],
    [{ 'content-type': 'junk' }, 415],
  ]) {
    it(`answers ${JSON.stringify(headers)} with ${answer}`, () =>
      expect(answerOf(routes, sending(headers))).to.equal(answer));
  }

  it('lets a request with no content pass', () => {
    expect(answerOf(routes.slice(0, 1), sending({ 'content-length': '0' }))).to.equal(0);
  });

  it('says what would work', () => {
    const miss = matchOne(
      { path: '/', consumes: ['text/csv', '!text/*'] },
      '/',
      {},
      { 'content-type': 'text/html' },
    );
    expect(miss.headers).to.eql({ accept: 'text/csv', vary: 'content-type' });
    expect(miss.detail).to.equal('Send a Content-Type of text/csv or anything but text/*.');
  });
});

describe('produces', () => {
  const routes = at(
    { produces: 'application/json' },
    { produces: 'text/html' },
    { produces: 'text/csv' },
  );
  for (const [accept, answer] of [
    ['text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8', 1],
    ['text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2', 1],
    ['image/gif, *; q=.2', 0],
    ['*/*', 0],
    ['', 0],
    ['junk, /, ;;', 0],
    ['TEXT/CSV', 2],
    ['text/csv;note="a,text/html;q=1";Q=0.5, text/html;q=0.1', 2],
    ['text/*', 2],
    ['text/*, text/csv;q=0', 1],
    ['*/*, application/json;q=0.000', 2],
    ['text/*;q=0, text/html', 1],
    ['*/*;q=0', 406],
    ['image/png', 406],
  ]) {
    it(`answers Accept: ${accept} with ${answer}`, () =>
      expect(answerOf(routes, sending({ accept }))).to.equal(answer));
  }

  it('chooses among the types of one route', () => {
    const route = { path: '/', produces: ['text/plain; charset=utf-8', 'application/json'] };
    const types = ['*/*', 'text/*;q=0.1, application/*'].map(
      (accept) => matchOne(route, '/', {}, { accept }).mediaType,
    );
    expect(types).to.eql(['text/plain; charset=utf-8', 'application/json']);
  });

  const rows = routes.map((route) => ({ ...route, path: '/rows' }));
  for (const [url, contentNegotiation, answer, accept = 'text/html'] of [
    ['/rows.csv', {}, 2],
    ['/rows.xml', {}, 406],
    ['/rows.png', {}, 1],
    ['/rows.csv', { favorPathExtension: false }, 1],
    ['/rows.sheet', { mediaTypes: { sheet: 'text/csv' } }, 2],
    ['/rows?format=csv', {}, 1],
    ['/rows?format=CSV', { favorParameter: true }, 2],
    ['/rows.json?as=csv', { favorParameter: true, parameterName: 'as' }, 0],
    ['/rows?format=constructor', { favorParameter: true }, 406],
    ['/rows', { ignoreAcceptHeader: true, defaultContentType: 'text/csv' }, 2],
    ['/rows', { defaultContentType: 'text/csv' }, 2, '*/*'],
    ['/rows', { defaultContentType: 'text/csv' }, 1, 'text/html, */*'],
  ]) {
    it(`answers ${url} under ${JSON.stringify(contentNegotiation)} with ${answer}`, () => {
      const options = { suffixPatternMatch: true, contentNegotiation };
      expect(answerOf(rows, sending({ accept }, 'GET', url), options)).to.equal(answer);
    });
  }
});

describe('query and headers', () => {
  it('reads the first value of a repeated key, decoded', () => {
    const routes = at({ query: 'mode=a b' }, { query: 'mode!=a b' });
    expect(
      ['/?m%6Fde=a+b&mode=c', '/?mode=c&mode=a+b', '/?%'].map((url) => answerOf(routes, url)),
    ).to.eql([0, 1, 1]);
  });

  it('says what would work, but not the value of a header', () => {
    expect(matchOne({ path: '/', query: ['q', 'mode=fast'] }, '/').detail).to.equal(
      "Send a query with 'q' and 'mode=fast'.",
    );
    expect(matchOne({ path: '/', headers: 'X-Key=secret' }, '/').detail)
      .to.contain('x-key')
      .and.not.contain('secret');
  });

  it('reads no header that the routes on the path do not ask for', () => {
    const read = [];
    const headers = new Proxy(
      { a: '1', accept: '*/*' },
      { get: (all, name) => (read.push(name), all[name]) },
    );
    const table = tableOf([
      { path: '/asks', headers: 'A' },
      { path: '/other', produces: 'a/b' },
      '/plain',
    ]);
    for (const url of ['/plain', '/%70lain', '/asks']) table.match({ url, headers });
    expect([...new Set(read)]).to.eql(['a']);
  });

  it('lists in Vary what any route on the path looks at, on a match and on a miss', () => {
    const custom = { kind: 'beta', vary: ['Cookie'], match: () => true };
    const table = tableOf(
      at({ method: 'GET' }, { method: 'PUT', headers: 'X-A', produces: 'a/b', conditions: custom }),
    );
    for (const method of ['GET', 'DELETE']) {
      expect(table.match(sending({}, method)).headers.vary).to.equal('accept, cookie, x-a');
    }
  });
});

describe('a CORS preflight', () => {
  const preflight = (method) =>
    sending({ origin: 'https://a.test', 'access-control-request-method': method }, 'OPTIONS');
  const strict = {
    headers: 'X-Key',
    consumes: 'a/b',
    produces: 'a/b',
    version: '2',
    conditions: { kind: 'no', match: () => false },
  };
  const options = { versioning: { from: { header: 'V' } } };

  it('gets 204 and names the route that it asks about', () => {
    const table = tableOf(at({ method: 'GET' }, { method: 'PUT', ...strict }), options);
    expect(table.match(preflight('PUT')).wouldMatch.handler).to.equal(1);
    expect(table.match(preflight('POST'))).to.include({ status: 204, wouldMatch: undefined });
  });

  it('goes to an OPTIONS route, whatever headers that asks for', () => {
    expect(answerOf(at({ method: 'OPTIONS', ...strict }), preflight('PUT'), options)).to.equal(0);
  });
});

describe('a custom condition', () => {
  const atLeast = (level) => ({
    kind: 'level',
    level,
    match: ({ query }) => Number(query.level) >= level,
    compare: (other) => other.level - level,
    combine: (inner) => atLeast(level + inner.level),
  });

  it('beats a route without one, and compares with its own kind', () => {
    const routes = at({}, { conditions: atLeast(1) }, { conditions: atLeast(5) });
    expect([0, 3, 7].map((level) => answerOf(routes, `/?level=${level}`))).to.eql([0, 1, 2]);
  });

  it("combines with its group's, and otherwise both must hold", () => {
    const table = createRouteTable();
    const has = (key) => ({ kind: 'key', match: ({ query }) => key in query });
    table
      .group({ conditions: [atLeast(2), has('a')] })
      .add({ path: '/', conditions: [atLeast(3), has('b')] }, 0);
    const urls = ['/?level=5&a&b', '/?level=4&a&b', '/?level=5&a', '/?level=5&b'];
    expect(urls.map((url) => table.match({ url }).matched)).to.eql([true, false, false, false]);
  });

  it('sees the method, path, params, query and headers', () => {
    let seen;
    const conditions = { kind: 'spy', match: (request) => (seen = { ...request }) };
    matchOne({ path: '/{id}', conditions }, '/a%20b;x?q=1', {}, { h: '2' });
    expect(seen).to.eql({
      method: 'GET',
      path: '/a b',
      params: { id: 'a b' },
      query: { q: '1' },
      headers: { h: '2' },
    });
  });

  it('may throw through match', () => {
    const conditions = { kind: 'broken', match: () => JSON.parse('{') };
    expect(() => matchOne({ path: '/', conditions }, '/')).to.throw(SyntaxError);
  });

  it('does not pass by being async', () => {
    const conditions = { kind: 'late', match: async () => false };
    expect(() => matchOne({ path: '/', conditions }, '/')).to.throw('not async');
  });
});
