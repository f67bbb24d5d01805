import { expect } from 'chai';
import { engineOf, listOf, send } from './work';

const SUFFIXES = { suffixPatternMatch: true };
const LISTED = { suffixPatternMatch: ['json', 'csv'] };
const ANY_CASE = { caseSensitive: false };
const DIGITS = '{n:\\d+}';

const [json, csv] = ['application/json', 'text/csv'];
const formats = (path) => [json, csv].map((produces) => ({ path, produces }));
const versions = (mapping) => ['1', '2'].map((version) => ({ ...mapping, version }));
const versionIn = (from) => ({ versioning: { from } });
const withHeaders = (headers, url = '/a') => ({ url, headers });
const withType = (type) => withHeaders({ 'content-type': type });
const onHost = (hostname, url = '/a') => ({ url, hostname });

/**
 * Each row has a name, mappings, options, and requests with their winner or status. The requests are
 * sent in both orders and then again, so that each meets what any other has left in the cache.
 */
function itTellsApart(rows) {
  for (const [name, mappings, options, ...cases] of rows) {
    it(`tells apart ${name}`, () => {
      for (const inOrder of [cases, cases.toReversed()]) {
        const engine = engineOf(mappings, options);
        const all = [...inOrder, ...inOrder];
        expect(all.map(([request]) => [request, send(engine, request)])).to.eql(all);
      }
    });
  }
}

describe('the cache, as it reads a path,', () => {
  // prettier-ignore
  itTellsApart([
    ['literals that start alike', ['/a', '/ab', '/abc', '/abd', '/a-', '/a~', '/{other}'], {},
      ['/a', 0], ['/ab?q', 1], ['/abc', 2], ['/abd', 3], ['/a-', 4], ['/a~', 5], ['/abcd', 6], ['/abe', 6], ['/A', 6], ['/aé', 6], ['/a%20', 6]],
    ['a path and a target that has none', ['/', '/a', '/{other}'], {},
      ['/', 0], ['/a', 1], ['xa', 404], ['*', 404], ['', 404], ['http://x.test/a', 1]],
    ['a literal and what follows it', ['/a', '/a/b', '/a/', '/{other}'], {},
      ['/a', 0], ['/a/b', 1], ['/a/', 2], ['/a//b', 404], ['/a#/b', 0], ['/a?/b', 0], ['/a%2Fb', 3], ['/a;x', 0], ['/a;x/b', 1], ['/x#y', 3], ['/x;y#z', 3]],
    ['literals that need an escape', ['/é', '/a b', '/a b/c', '/.a', '/{other}'], {},
      ['/%C3%A9', 0], ['/é', 0], ['/a%20b', 1], ['/a%20b/c', 2], ['/.a', 3], ['/x', 4], ['/.b', 4]],
    ['such a literal of one pattern and the literals of another', ['/a/é', '/{x}/b', '/{x}/{y}'], {},
      ['/a/é', 0], ['/a/b', 1], ['/a/x', 2], ['/b/é', 2]],
    ['letters and characters beyond ASCII', ['/a', '/ab', '/{other}'], {},
      ['/a', 0], ['/ab', 1], ['/x', 2], ...['\x80', 'ý', 'þ', 'ÿ', 'š', '|'].flatMap((char) => [[`/${char}`, 2], [`/a${char}`, 2], [`/x${char}`, 2], [`/${char}a`, 2]])],
    ['literals beyond ASCII and other values', ['/xé', '/x\x80', '/\x80', '/{other}'], {},
      ['/y', 3], ['/xé', 0], ['/x\x80', 1], ['/\x80', 2], ['/z', 3]],
    ['such a literal and a variable of another pattern', ['/a/{y}', '/{x}/é/b'], {},
      ['/a/é/b', 1], ['/a/z', 0], ['/a/z/b', 404]],
    ['names and faults', ['/{a}', '/{a}/b'], {},
      ['/x', 0], ['/x/b', 1], ['/...', 0], ['/..', 400], ['/.', 400], ['/../b', 400], ['/%2e', 400], ['/x%', 400], ['/x;%', 400], ['/x;%/b', 400], ['/x;a=%61', 0]],
    ['a pattern and a path that equals it', ['/a/*', '/a/?', '/{x}/b', '/a/{x}*'], { comparator: 'ant' },
      ['/a/x', 1], ['/a/*', 0], ['/a/%2A', 0], ['/a/%3F', 1], ['/a/xy', 0], ['/a/{x}*', 3]],
    ['semicolons that are kept', ['/a', '/{other}'], { removeSemicolonContent: false },
      ['/a', 0], ['/a;x', 1], ['/a;jsessionid=1', 0], ['/b;x', 1]],
    ['an empty segment and a final slash', ['/a/', '/a/b', '/a/{x}'], { ignoreDuplicateSlashes: true },
      ['/a/', 0], ['/a//b', 1], ['/a//x', 2], ['/a/x', 2], ['//a/', 0]],
    ['capitals where case counts', ['/ab', '/Ab', '/{other}'], {},
      ['/ab', 0], ['/Ab', 1], ['/aB', 2]],
    ['literals in any case', ['/ab/{x}', '/É', '/{other}/{x}'], ANY_CASE,
      ['/ab/X', 0], ['/AB/x', 0], ['/aB/x', 0], ['/AC/x', 2], ['/ABC/x', 2], ['/é', 1], ['/%C3%89', 1]],
    ['a literal and a letter that folds to it', ['/i/x', '/{word:[a-z]+}/y', '/**'], ANY_CASE,
      ['/i/y', 1], ['/%C4%B1/y', 2], ['/%C4%B1/x', 0]],
    ['such a letter and another literal', ['/i/x', '/s/y', '/{word:[a-z]+}/z', '/**'], ANY_CASE,
      ['/i/x', 0], ['/s/y', 1], ['/s/x', 3], ['/%C4%B1/x', 0], ['/%C5%BF/x', 3], ['/%C5%BF/y', 1]],
    ['values that pass different constraints', ['/{a:a.*}/1', '/{b:.*b.*}/2', '/{c:.*c}/3', '/{any}/{x}'], {},
      ...['x', 'a', 'b', 'c', 'ab', 'ac', 'bc', 'abc'].flatMap((value) => [0, 1, 2].map((i) => [`/${value}/${i + 1}`, value.includes('abc'[i]) ? i : 3]))],
    ['a failed constraint and a final slash', ['/a/', '/a/{x:x}', '/a/{y:y}', '/a/{z:z}', '/a/{any}'], {},
      ['/a/', 0], ['/a/x', 1], ['/a/y', 2], ['/a/z', 3], ['/a/w', 4]],
    ['values where only one of two patterns has a constraint', [`/a/${DIGITS}`, '/{x}/{y}', '/a/v{z}', '/{x:a}/b'], {},
      ['/a/1', 0], ['/a/x', 1], ['/a/v1', 2], ['/a/b', 3]],
    ['values that fit a mixed segment or not', ['/v{n}', '/{other}'], {},
      ['/v1', 0], ['/w1', 1]],
    ['paths below a double star and paths that fit nothing', ['/a/**', '/{x}/b/c', '/d'], {},
      ['/a/x/y/z', 0], ['/a/b/x/y', 0], ['/a/b/c', 1], ['/e/x/y/z', 404], ['/d/x/y', 404], ['/e', 404], ['/a/x/', 0]],
    ['what follows a double star', ['/**/end', '/**/x/**', '/a/**', '/a/b'], {},
      ['/c/end', 0], ['/c/x/c', 1], ['/c/c', 404], ['/a/c', 2], ['/a/b', 3], ['/c/c/c', 404]],
    ['paths that get the Vary of such a pattern or not', [{ path: '/**/end', headers: '!Key' }, '/**'], {},
      ['/a/end', 0], ['/a/b', 1]],
    ["paths that only a framework's matcher knows", ['/:id(\\d+)', '/:id(x.*)', '/plain', '/**'], {},
      ['/1', 0], ['/x', 1], ['/plain', 2], ['/y', 3]],
    ['the last segments of deep paths', [30, 31, 32, 33, 50].map((depth) => `${'/a'.repeat(depth - 1)}/{x}`), {},
      ...[30, 31, 32, 33, 50].flatMap((depth, i) => ['b', '%62'].map((end) => [`${'/a'.repeat(depth - 1)}/${end}`, i]))],
  ]);
});

describe('the cache, under suffix matching,', () => {
  // prettier-ignore
  itTellsApart([
    ['the formats that any extension asks for', formats('/r'), SUFFIXES,
      ['/r.json', 0], ['/r.csv', 1], ['/r.xml', 406]],
    ['the formats that listed extensions ask for', formats('/r'), LISTED,
      ['/r.json', 0], ['/r.csv', 1], ['/r.xml', 404]],
    ['the formats of a variable with any extension', [...formats('/a/{r}'), '/**'], SUFFIXES,
      ['/a/r.json', 0], ['/a/r.csv', 1], ['/a/r.json.csv', 1], ['/a/r.csv.json', 0], ['/a/r.%63sv', 1]],
    ['the formats of a variable with a listed extension', formats('/{r}'), LISTED,
      ['/r.json', 0], ['/r.csv', 1], ['/r.json.csv', 1]],
    ['names before any extension', ['/a', '/b.x', '/{other}', '/a/b'], SUFFIXES,
      ['/a', 0], ['/a.x', 0], ['/a.x.y', 0], ['/b.x', 1], ['/b.y', 2], ['/c.x.y', 2], ['/c', 2], ['/a.x/b', 404], ['/a/b.x', 3]],
    ['names before a listed extension', ['/a', '/a.b', '/{other}'], LISTED,
      ['/a.json', 0], ['/a.csv', 0], ['/a.b.json', 1], ['/a.b', 1], ['/a.undefined', 2], ['/b.json', 2], ['/b.csv', 2], ['/b', 2]],
    ['listed extensions in any case', ['/a', '/{other}'], { ...ANY_CASE, suffixPatternMatch: ['JSON'] },
      ['/a.json', 0], ['/A.Json', 0], ['/a.xml', 1], ['/b.JSON', 1]],
    ['two listed extensions that end alike', ['/a', '/a.tar', '/{other}'], { suffixPatternMatch: ['gz', 'tar.gz'] },
      ['/a.gz', 0], ['/a.tar.gz', 0], ['/b.gz', 2], ['/b.tar.gz', 2]],
    ['the same two in the other order', ['/a', '/{other}'], { suffixPatternMatch: ['tar.gz', 'gz'] },
      ['/a.gz', 0], ['/a.tar.gz', 0], ['/b.gz', 1], ['/b.tar.gz', 1]],
    ['names and extensions with no name', ['/{name}'], SUFFIXES,
      ['/a.json', 0], ['/.json', 0], ['/...json', 400], ['/..json', 400]],
    ['the dots at which a constraint may cut', ['/{v:[^x]+\\d}', '/{other}'], SUFFIXES,
      ['/a1.x', 0], ['/a.1.x', 0], ['/a.b.x', 1], ['/a.x', 1], ['/a..x', 1], ['/..1.x', 0]],
    // The length of the name decides the number of its state, which is part of the key of a step.
    ...listOf(6, (i) => 'z'.repeat(i + 1)).map((name) => [`'${name}.json' and longer paths`, [`/${name}`, `/${name}/z`, '/{x}/', '/{x}/{y}'], SUFFIXES,
      [`/${name}.json`, 0], ['/x/', 2], ['/x/y', 3]]),
    ['a final slash and an extension', ['/a/', '/a/{x}'], { ...SUFFIXES, trailingSlashMatch: true },
      ['/a/', 0], ['/a/x/', 1], ['/a/x.y', 1], ['/a/x', 1]],
  ]);
});

describe('the cache, as it reads the rest of a request,', () => {
  const preflight = { origin: 'http://x.test', 'access-control-request-method': 'GET' };
  const options = (headers, url = '/a') => ({ method: 'OPTIONS', url, headers });
  const methods = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'COPY', 'GOT'];
  const anyFormat = { parse: (text) => Number(text.at(-1)), compare: (a, b) => a - b };
  const isBeta = { kind: 'beta', match: ({ headers }) => 'beta' in headers };

  // prettier-ignore
  itTellsApart([
    ['methods', methods.map((method) => ({ method, path: '/a' })), {},
      ...methods.map((method, i) => [{ method, url: '/a' }, i]), ['/a', 0], [{ method: '', url: '/a' }, 405]],
    ['hosts', ['a.test', 'b.test', 'x{n}.test', ['{t}.org', 'c.test']].map((host) => ({ path: '/a', host })), {},
      [onHost('a.test'), 0], [onHost('A.test:80'), 0], [onHost('b.test'), 1], [onHost('x1.test'), 2], [onHost('x2.test'), 2], [onHost('y.test'), 404], [onHost('t.org'), 3], [onHost('c.test'), 3]],
    ['requests with and without a trusted proxy', [{ path: '/a', host: 'a.test' }], {},
      [onHost('a.test'), 0], [{ ...onHost('a.test'), trustsProxy: true }, 0], [{ ...onHost('a.test'), method: 'COPY' }, 0], [{ ...onHost('a.test'), method: 'COPY', trustsProxy: true }, 0]],
    ['hosts for a method that no route takes', [{ method: 'PUT', path: '/a', host: 'a.test' }], {},
      [onHost('a.test'), 405], [onHost('b.test'), 404]],
    ['the values of a header', ['Key=a', 'Key=b', 'Key', '!Key'].map((headers) => ({ path: '/a', headers })), {},
      [withHeaders({ key: 'a' }), 0], [withHeaders({ key: 'b' }), 1], [withHeaders({ key: 'c' }), 2], ['/a', 3]],
    ['a query key that is there or not', [{ path: '/a', query: 'q' }, '/a'], {},
      ['/a?q=1', 0], ['/a?r=1', 1]],
    ['routes on one pattern of which only one has a condition', ['/a', { path: '/a', query: 'q' }, '/**'], {},
      ['/a', 0], ['/a?q', 1]],
    ['the conditions of a lower route, if the best takes another method', [{ method: 'PUT', path: '/a' }, { path: '/{x}', query: 'q' }], {},
      ['/a?q', 1], ['/a', 400]],
    ['preflights and other OPTIONS requests', [{ method: 'GET', path: '/a', query: 'q' }, { method: 'OPTIONS', path: '/b', headers: 'Key' }], {},
      [options(preflight), 204], [options(preflight, '/a?q'), 204], [options({}, '/a?q'), 204], [options(preflight, '/b'), 1], [options({}, '/b'), 404]],
    ['Content-Types', [json, 'multipart/mixed', 'multipart/form-data', 'text/*'].map((consumes) => ({ path: '/a', consumes })), {},
      [withType(json), 0], [withType('multipart/mixed'), 1], [withType('Multipart/Mixed; boundary=1'), 1], [withType('multipart/form-data; boundary=1'), 2],
      [withType(csv), 3], [withType('m'), 415], [withType('["multipart/mixed"]'), 415], [withType('multipart/form-data-x;'), 415]],
    ['the parameters of a multipart type', ['1', '2'].map((v) => ({ path: '/a', consumes: `multipart/form-data;v=${v}` })), {},
      [withType('multipart/form-data;v=1'), 0], [withType('multipart/form-data;v=2'), 1], [withType('multipart/form-data;v=3'), 415], [withType('m'), 415]],
    ['a body with no type and no body', [{ path: '/a', consumes: json }], {},
      ['/a', 0], [withHeaders({ 'content-length': '1' }), 415], [withType(' '), 0], [withHeaders({ 'content-type': ' ', 'content-length': '1' }), 415]],
    ['the versions in a query', versions({ path: '/a' }), versionIn({ query: 'v' }),
      ['/a?v=1', 0], ['/a?v=2', 1], ['/a?v=%31', 0], ['/a?v=%32', 1], ['/a?v=1&v=2', 400], ['/a?v=["1"]', 400], ['/a', 400]],
    ['the versions in a segment', versions({ path: '/**' }), versionIn({ segment: 1 }),
      ['/a/1', 0], ['/a/2', 1], ['/a?2', 400], ['/b/%32', 1]],
    ['the versions in the first variable', versions({ path: '/{v}/{x}' }), versionIn({ variable: 'v' }),
      ['/1/1', 0], ['/2/1', 1]],
    ['the versions in a later variable', versions({ path: '/{x}/v{v}' }), versionIn({ variable: 'v' }),
      ['/1/v1', 0], ['/1/v2', 1]],
    ["the versions in a framework's variable", versions({ path: '/:name' }), versionIn({ variable: 'name' }),
      ['/1', 0], ['/2', 1]],
    ["the versions in the host of a framework's route", versions({ path: '/:name', host: '{v}.test' }), versionIn({ variable: 'v' }),
      [onHost('1.test'), 0], [onHost('2.test'), 1]],
    ['the versions in the rest of a path', versions({ path: '/a/{*v}' }), { versioning: { from: { variable: 'v' }, format: anyFormat } },
      ['/a/x/1', 0], ['/a/x/2', 1]],
    ['a plain 404 and one with a version or a Vary', [{ path: '/a', version: '1', conditions: isBeta }, { path: '/b', headers: 'Key' }], { versioning: { from: { query: 'v' }, supported: ['1', '2'] } },
      ['/a?v=1', 404], ['/a?v=3', 400], ['/a', 400], ['/b', 404], ['/c', 404]],
    ['the paths that are redirected', ['/{x}', { path: '/{x}/', headers: 'Key', conditions: isBeta }], { trailingSlashMatch: 'redirect' },
      [withHeaders({ key: '1', beta: '1' }, '/a/'), 1], [withHeaders({ key: '1' }, '/a/'), 308], [withHeaders({ key: '1' }, '/b/'), 308], ['/c/', 308], ['/d/?q', 308]],
    ['more headers than it branches on', listOf(40, (i) => ({ path: '/{id}', host: `t${i % 2}.test`, headers: `h${i}` })), {},
      ...[0, 7, 39].map((i) => [withHeaders({ host: `t${i % 2}.test`, [`h${i}`]: '1' }, `/${i}`), i]), [onHost('t0.test'), 404]],
  ]);
});

describe('a miss from the cache', () => {
  for (const [name, request] of [
    ['404', { url: '/b' }],
    ['405', { method: 'PUT', url: '/a' }],
  ]) {
    it(`is a ${name} that the caller may change`, () => {
      const engine = engineOf([{ method: 'GET', path: '/a' }]);
      for (let i = 0; i < 3; i++) {
        const miss = engine.match(request);
        miss.headers.allow = miss.detail = 'changed';
        expect(send(engine, request)).to.equal(Number(name));
      }
    });
  }
});
