import { createRouteTable } from 'bestmatch';
import { expect } from 'chai';
import { jsonContentType } from '../src/adapter/response';
import { answerOf, errorOf, tableOf } from './support/tables';

const JSON_TYPE = 'application/json';
const [SLIM, WIDE] = ['slim', 'wide'].map((name) => `application/ld+json;profile="${name}"`);
const producing = (...types) => types.map((produces) => ({ path: '/', produces }));
const consuming = (...types) => types.map((consumes) => ({ path: '/', consumes }));
const accepting = (accept) => ({ headers: { accept } });
const posting = (type) => ({ method: 'POST', headers: { 'content-type': type } });

describe('the weight of a media type', () => {
  const types = [JSON_TYPE, 'text/csv'];
  for (const [accept, type] of [
    ['application/json;q=0.1, */*', 'text/csv'],
    ['application/*;q=0.1, */*;q=0.2', 'text/csv'],
    ['text/*, text/csv;q=0.3, application/json;q=0.4', JSON_TYPE],
    ['application/json;q=0.1, text/csv;q=0.2, */*', 'text/csv'],
    ['text/*;q=0, text/csv;q=0.1, application/json;q=0', 'text/csv'],
    ['application/json, application/json;profile=old;q=0', JSON_TYPE],
    ['application/json;v=2, application/json;v=1;q=0', JSON_TYPE],
    ['application/json, application/json;q=0, */*;q=0.1', 'text/csv'],
  ]) {
    it(`makes ${accept} prefer ${type}, between routes and within one`, () => {
      expect(types[answerOf(producing(...types), accepting(accept))]).to.equal(type);
      expect(tableOf(producing(types)).match(accepting(accept)).mediaType).to.equal(type);
    });
  }

  it("follows RFC 9110's own example", () => {
    const accept =
      'text/*;q=0.3, text/plain;q=0.7, text/plain;format=flowed, text/plain;format=fixed;q=0.4, */*;q=0.5';
    const falling = [
      'text/plain;format=flowed',
      'text/plain',
      'image/jpeg',
      'text/plain;format=fixed',
      'text/html',
    ];
    falling.forEach((_, i) => {
      expect(answerOf(producing(...falling.slice(i)), accepting(accept))).to.equal(0);
    });
  });

  it('holds a default content type down too', () => {
    const options = { contentNegotiation: { defaultContentType: types } };
    const request = accepting('application/json;q=0.1, */*');
    expect(answerOf(producing(...types), request, options)).to.equal(1);
  });

  it("lets a route's wildcard serve the one type that the client takes", () => {
    expect(answerOf(producing('text/*'), accepting('text/csv, */*;q=0'))).to.equal(0);
    expect(answerOf(producing('text/*'), accepting('text/*;q=0, */*'))).to.equal(406);
  });
});

describe('a parameter of a media type', () => {
  for (const [types, sent, answer] of [
    [[SLIM, WIDE], WIDE, 1],
    [[SLIM, WIDE], 'application/ld+json; Profile=WIDE; charset=utf-8', 1],
    [[SLIM, WIDE], 'application/ld+json;profile=other', 'a refusal'],
    [[SLIM], 'application/ld+json', 0],
    [[SLIM, 'application/ld+json'], SLIM, 0],
    [[SLIM, 'application/ld+json'], WIDE, 1],
    [[SLIM, 'application/ld+json'], 'application/ld+json', 1],
    [['text/csv;charset=utf-8'], 'text/csv;charset=latin1', 0],
    [['a/b;x=1', 'a/b;x=1;y=2'], 'a/b;y=2;x=1', 1],
  ]) {
    it(`gives ${answer} for ${sent} among ${types.join(' and ')}`, () => {
      const or = (status) => (answer === 'a refusal' ? status : answer);
      expect(answerOf(producing(...types), accepting(sent))).to.equal(or(406));
      expect(answerOf(consuming(...types), posting(sent))).to.equal(or(415));
    });
  }

  it('chooses among the types of one route', () => {
    const table = tableOf(producing(['application/ld+json', SLIM, WIDE]));
    expect(table.match(accepting(WIDE)).mediaType).to.equal(WIDE);
  });

  it('is named in the refusal', () => {
    const both = 'application/ld+json;profile=slim, application/ld+json;profile=wide';
    const other = 'application/ld+json;profile=other';
    expect(tableOf(consuming(SLIM, WIDE)).match(posting(other)).headers.accept).to.equal(both);
    expect(tableOf(producing(SLIM)).match(accepting(other)).detail).to.contain(';profile=slim');
  });

  it('does not tell two routes apart by its spelling, or by charset', () => {
    const same = 'application/ld+json; charset=utf-8; PROFILE=slim';
    expect(() => tableOf(consuming(SLIM, same))).to.throw('repeats');
  });
});

describe('a version in the name of a media type', () => {
  const acme = (version) => `application/vnd.acme.v${version}+json`;
  const byType = (more) => ({ versioning: { from: { mediaType: acme('{version}') }, ...more } });
  const routes = ['1', '2+'].map((version) => ({
    path: '/',
    version,
    produces: JSON_TYPE,
    consumes: JSON_TYPE,
  }));

  for (const [headers, outcome, more] of [
    [{ accept: acme(1) }, [0, acme(1)]],
    [{ accept: `text/html, ${acme(3).toUpperCase()};q=0.9` }, [1, acme(3)]],
    [{ accept: `${acme(1)};q=0.5, ${acme(2)}` }, [1, acme(2)]],
    [{ accept: `${acme(9)}, ${acme(1)};q=0.5` }, [0, acme(1)], { supported: ['1', '2'] }],
    [{ accept: `${acme(1)};q=0.5, ${JSON_TYPE}` }, [0, JSON_TYPE]],
    [{ accept: `${acme(1)}, ${JSON_TYPE};q=0` }, [0, acme(1)]],
    [{ accept: acme(2), 'content-type': acme(1) }, [1, acme(2)]],
    [{ 'content-type': `${acme(1)}; charset=utf-8` }, [0, JSON_TYPE]],
    [{ accept: JSON_TYPE }, [0, JSON_TYPE], { default: '1' }],
    [{ accept: acme('2.x') }, [1, acme('2.x')], { format: 'semver' }],
    [{ accept: `${acme(1)};q=0, */*` }, 'VERSION_MISSING'],
    [{ accept: acme('two') }, 'VERSION_INVALID'],
    [{ accept: acme(9) }, 'VERSION_UNSUPPORTED', { supported: ['1', '2'] }],
    [{ accept: 'application/vnd.other.v1+json' }, 'NOT_ACCEPTABLE'],
    [{ 'content-type': 'application/vnd.acme.v1+xml' }, 'UNSUPPORTED_MEDIA_TYPE'],
  ]) {
    it(`gives ${outcome} for ${JSON.stringify(headers)}`, () => {
      const result = tableOf(routes, byType(more)).match({ headers });
      expect(result.code ?? [result.handler, result.mediaType]).to.eql(outcome);
    });
  }

  it('varies by Accept and Content-Type', () => {
    const table = tableOf([{ path: '/', version: '1' }], byType());
    expect(table.match(accepting(acme(1))).headers).to.eql({ vary: 'accept, content-type' });
  });

  it('prefers a route that names the type to one that takes it as JSON', () => {
    expect(answerOf(producing(JSON_TYPE, acme(1)), accepting(acme(1)), byType())).to.equal(1);
    expect(answerOf(consuming(JSON_TYPE, acme(1)), posting(acme(1)), byType())).to.equal(1);
  });

  it('is kept out by a route that keeps JSON out', () => {
    expect(answerOf(consuming(`!${JSON_TYPE}`), posting(acme(1)), byType())).to.equal(415);
  });

  it('does not name a reply after text that is no version', () => {
    const table = tableOf(producing(JSON_TYPE), byType());
    expect(table.match(accepting(acme('junk'))).mediaType).to.equal(JSON_TYPE);
  });

  for (const [mediaType, advice] of [
    ['application/vnd.acme+json', 'one {version}'],
    ['application/{version}.{version}', 'one {version}'],
    ['{version}/json', 'one {version}'],
    ['application/a b{version}', 'one {version}'],
    ['application/json;v={version}', 'mediaTypeParameter'],
  ]) {
    it(`cannot be read from ${mediaType}`, () => {
      const error = errorOf(() => createRouteTable({ versioning: { from: { mediaType } } }));
      expect(error.key).to.equal('versioning.from.mediaType');
      expect(error.message).to.contain(advice);
    });
  }
});

describe('a JSON reply', () => {
  for (const [type, status, carried] of [
    ['application/vnd.acme+json', 200, true],
    [SLIM, 201, true],
    ['application/json;profile=slim', 200, true],
    ['application/json;charset=latin1', 200, false],
    [JSON_TYPE, 200, false],
    ['text/csv', 200, false],
    ['text/plain;x=a+json', 200, false],
    ['application/*+json', 200, false],
    ['application/vnd.acme+json', 404, false],
    [undefined, 200, false],
  ]) {
    it(`with status ${status} ${carried ? 'goes' : 'does not go'} out as ${type}`, () => {
      expect(jsonContentType(type, status)).to.equal(carried ? type : undefined);
    });
  }
});
