import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../../integration/support/runs';
import { fitsWithin } from '../../src/mapping/narrower';
import { nativeEngine } from '../inspect/native-table';

function isWithin(inner, outer, options = {}) {
  const { routes, settings } = nativeEngine(
    [inner, outer].map((path) => ({ path })),
    options,
  );
  return fitsWithin(routes[0].patterns[0], routes[1].patterns[0], settings);
}

describe('whether one pattern fits within another', () => {
  for (const [inner, outer, expected] of [
    ['/a/b', '/a/{x}', true],
    ['/a/{x}', '/a/b', false],
    ['/a/7', '/a/{id:\\d+}', true],
    ['/a/{id:\\d+}', '/a/{x}', true],
    ['/a/{x}.tar.gz', '/a/*.gz', true],
    ['/a/{x}', '/{y}/b', false],
    ['/tree/a/{x}', '/tree/*parts', true],
    ['/tree/', '/tree/*parts', false],
    ['/files/', '/files/*', true],
    ['/files/**', '/files/*', false],
    ['/items/:id(^\\d+)', '/items/{id}', true],
    ['/items/x', '/items/:id(^\\d+)', false],
    ['/a', /^\/(?<b>b)$/, false],
  ]) {
    it(`is ${expected} for ${inner} in ${outer}`, () => {
      expect(isWithin(inner, outer)).to.equal(expected);
    });
  }

  it('is never true if a path fits the first alone', () => {
    const segments = ['a', 'a.json', '{v}', '{v:\\d+}', '{v}.json', 'a*', '?', '*', '**', ''];
    const pattern = fc.oneof(
      fc.constantFrom('/files/*', '/tree/*parts', '/files/**', '/tree/{x}/**'),
      fc
        .array(fc.constantFrom(...segments, 'tree'), { minLength: 1, maxLength: 3 })
        .map((row) => `/${row.map((text, i) => text.replace('{v', `{v${i}`)).join('/')}`),
    );
    const options = fc.record({
      suffixPatternMatch: fc.constantFrom(false, true, ['json']),
      trailingSlashMatch: fc.boolean(),
    });
    const values = ['a', 'ab', '7', 'a.json', '7.json', '', 'tree', 'files'];
    const longer = (paths) => paths.flatMap((path) => values.map((value) => `${path}/${value}`));
    const urls = [longer(['']), longer(longer([''])), longer(longer(longer([''])))].flat();
    let seen = 0;
    const property = fc.property(pattern, pattern, options, (inner, outer, chosen) => {
      if (!isWithin(inner, outer, chosen)) return;
      seen++;
      const [narrow, wide] = [inner, outer].map((path) => nativeEngine([path], chosen));
      const escapes = (url) => narrow.match({ url }).matched && !wide.match({ url }).matched;
      expect(urls.filter(escapes)).to.eql([]);
    });
    fc.assert(property, runs(500));
    expect(seen).to.be.above(0);
  });
});
