import { expect } from 'chai';
import { answerOf, errorOf, tableOf } from './support/tables';

describe('ranking', () => {
  // The first mapping of each row must win.
  for (const [title, mappings, url, options] of [
    ['order comes before the path', [{ path: '/**', order: -1 }, '/a'], '/a'],
    ['the path comes before conditions', ['/a', { path: '/{x}', query: 'q' }], '/a?q'],
    ['a pattern that equals the path is first', ['/a/*', '/a/{x}'], '/a/*'],
    ['a route is ranked by its best pattern', [{ path: ['/**', '/a'] }, '/{x}'], '/a'],
    ['more patterns that fit are better', [{ path: ['/{x}', '/**'] }, '/{a:.+}'], '/a'],
    [
      'a suffix is ranked as if it were written',
      ['/a', '/{x}.json'],
      '/a.json',
      { suffixPatternMatch: ['json'] },
    ],
    [
      'a written suffix beats an added one',
      ['/a.json', '/a'],
      '/a.json',
      { suffixPatternMatch: ['json'] },
    ],
    ['a written slash beats an added one', ['/a/', '/a'], '/a/', { trailingSlashMatch: true }],
    ['a tie goes to more constraints', ['/{z:\\d+}', '/{a}'], '/1'],
    ['then to the first literal', ['/~/{x}', '/{x}/~'], '/~/~'],
    ['then to the text of the pattern', ['/a{x}', '/{x}a'], '/aa'],
    ['by code point', ['/{x}\uff5e*', '/{x}😀*'], '/a\uff5e😀', { comparator: () => 0 }],
    [
      'then to the text of the conditions',
      [
        { path: '/', query: 'a' },
        { path: '/', query: 'b' },
      ],
      '/?b&a',
    ],
    [
      'leftmost prefers the earlier literal',
      ['/a/{x}/{y}', '/{x}/b/c'],
      '/a/b/c',
      { comparator: 'leftmost' },
    ],
  ]) {
    it(title, () => expect(answerOf(mappings, url, options)).to.equal(0));
  }

  it('has one winner where two routes cut off different extensions', () => {
    const routes = ['/?', { path: '/{x}', produces: 'application/json' }];
    const options = { suffixPatternMatch: true, comparator: 'leftmost' };
    expect(answerOf(routes, '/a.json.json', options)).to.equal(0);
  });

  it('asks a custom comparator anew for each path', () => {
    const comparator = (a, b, path) => (path.length % 2 ? 1 : -1) * (a.stars - b.stars);
    const table = tableOf(['/{x}', '/*'], { comparator });
    expect(['/ab', '/abc', '/ab'].map((url) => table.match({ url }).handler)).to.eql([0, 1, 0]);
  });

  it('picks one winner from a circle, in every order of adding', () => {
    const rock = ['/{a:.+}', '/{b}', '/*'];
    const comparator = (a, b) =>
      (rock.indexOf(b.source) - rock.indexOf(a.source) + 3) % 3 === 1 ? -1 : 1;
    for (const shift of [0, 1, 2]) {
      const patterns = [...rock.slice(shift), ...rock.slice(0, shift)];
      expect(patterns[answerOf(patterns, '/x', { comparator })]).to.equal('/{a:.+}');
    }
  });
});

describe("the comparator 'narrowest'", () => {
  const winner = (patterns, url, comparator) => patterns[answerOf(patterns, url, { comparator })];

  for (const [narrow, wide, url] of [
    ['/u/{id}.{format}', '/u/{name}', '/u/7.json'],
    ['/compare/{base}...{head}', '/compare/{basehead}', '/compare/a...b'],
    ['/u/{a}-{b}', '/u/{id:.+}', '/u/a-b'],
    ['/{a}/{b}/{c}/tags', '/{*name}/tags', '/a/b/c/tags'],
    ['/{*name}/{a}.{b}', '/{*name}/{file}', '/x/a.b'],
    ['/**/x/**/{a}.{b}', '/**/x/**/{file}', '/x/a.b'],
    ['/image(w={w},h={h})', '/image(w={w})', '/image(w=1,h=2)'],
    ['/{base}...{head}.json', '/{range}.json', '/a...b.json'],
    ['/{id:int}-{name}.pdf', '/{name}.pdf', '/7-a.pdf'],
  ]) {
    it(`prefers ${narrow} to ${wide}, unlike the Ant order`, () => {
      expect(winner([narrow, wide], url, 'narrowest')).to.equal(narrow);
      expect(winner([narrow, wide], url, 'ant')).to.equal(wide);
    });
  }

  for (const [first, second, url] of [
    ['/{x}/b/c', '/a/{x}/{y}', '/a/b/c'],
    ['/{x}', '/a/**', '/a'],
    ['/**/c', '/{x}/b/{y}{z}/{w}', '/a/b/yz/c'],
    ['/{name}.gz', '/{a}-{b}', '/a-b.gz'],
    ['/**/docs/**', '/a/**', '/a/docs'],
  ]) {
    it(`leaves ${first} and ${second} to the Ant order, as neither is narrower throughout`, () => {
      expect(winner([first, second], url, 'narrowest')).to.equal(first);
      expect(winner([first, second], url, 'ant')).to.equal(first);
    });
  }
});

describe('a repeated mapping', () => {
  const versioning = { from: { header: 'V' } };
  const condition = { kind: 'any', match: () => true };
  for (const [first, second, options] of [
    ['/a/{x}', '/a/:y'],
    ['/a/**', '/a/{*rest}'],
    [
      { path: '/a', method: ['GET', 'PUT'] },
      { path: ['/b', '/a'], method: 'put' },
    ],
    [
      { path: '/a', headers: ['A', 'b'] },
      { path: '/a', headers: ['B', 'a'] },
    ],
    [
      { path: '/a', host: '{x}.test' },
      { path: '/a', host: '{y}.TEST' },
    ],
    [{ path: '/a', version: '1' }, { path: '/a', version: 'v1.0' }, { versioning }],
    ['/a', '/A', { caseSensitive: false }],
  ]) {
    it(`throws for ${JSON.stringify(first)} and ${JSON.stringify(second)}`, () => {
      const table = tableOf([first], options);
      expect(errorOf(() => table.add(second, 1)).code).to.equal('BESTMATCH_DUPLICATE_ROUTE');
      expect(table.routes()).to.have.length(1);
      expect(table.match({ method: 'PUT', url: '/b' }).status).to.equal(404);
    });
  }

  for (const [first, second] of [
    ['/a', { path: '/a', method: 'GET' }],
    ['/{x}', '/{x:\\d+}'],
    [
      { path: '/a', conditions: condition },
      { path: '/a', conditions: condition },
    ],
    ['/a', { path: '/a', order: 1 }],
  ]) {
    it(`is not ${JSON.stringify(first)} and ${JSON.stringify(second)}`, () => {
      expect(tableOf([first, second]).routes()).to.have.length(2);
    });
  }

  it('names the line that added the earlier one', () => {
    expect(() => tableOf(['/a', '/a'])).to.throw(/repeats '\/a' \(.*tables\.ts:\d+\)/);
  });

  it('throws for a name that is taken', () => {
    expect(() =>
      tableOf([
        { path: '/a', name: 'x' },
        { path: '/b', name: 'x' },
      ]),
    ).to.throw('already belongs');
  });
});
