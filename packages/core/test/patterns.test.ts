import { combinePatterns, parsePattern, patternComparator } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { errorOf } from './support/tables';

describe('a pattern', () => {
  for (const [source, path, variables, options] of [
    ['/users', '/users', {}],
    ['users', '/users', {}],
    ['', '', {}],
    ['', '/', undefined],
    ['/users', '/users/', undefined],
    ['/мир', '/%D0%BC%D0%B8%D1%80', {}],
    ['/a\\*b\\{', '/a*b%7B', {}],
    ['/a\\*b', '/axb', undefined],
    ['/\\:id', '/:id', {}],
    ['/things:batch', '/things:batch', {}],
    ['/t?st', '/t%F0%9F%98%80st', {}],
    ['/t?st', '/tst', undefined],
    ['/??', '/%F0%9F%98%80', undefined],
    ['/a/*', '/a/', {}],
    ['/a/*', '/a', undefined],
    ['/*/b', '//b', undefined],
    ['/*.js', '/.js', {}],
    ['/a/**/z', '/a/z', {}],
    ['/**/{x}/b/**', '/1/b/2/b', { x: '1' }],
    ['/:user-id/x', '/7/x', { 'user-id': '7' }],
    ['/{id}', '/', undefined],
    ['/{id:\\d+}', '/%37', { id: '7' }],
    ['/{id:\\d+}', '/7%0A', undefined],
    ['/{id:a|b}', '/ab', undefined],
    ['/{id:^\\d{2}(-\\d{2})?$}', '/12-34', { id: '12-34' }],
    ['/{id:[^/}]+}', '/x', { id: 'x' }],
    ['/{id:\\p{L}+}', '/%D0%BC', { id: 'м' }],
    ['/{id:(?!new).+}', '/new', undefined, { regex: 'native' }],
    ['/{id:(?!new).+}', '/old', { id: 'old' }, { regex: 'native' }],
    ['/a/{*rest}', '/a/b%20c/d%2Fe%5C', { rest: '/b c/d%2Fe%5C' }],
    ['/{name}-{version}.jar', '/my-lib-1.2.jar', { name: 'my-lib', version: '1.2' }],
    ['/{name:[a-z]+}-{rest}', '/my-lib-1', { name: 'my', rest: 'lib-1' }],
    ['/{a:(x|y)+}{b:^\\d+$}', '/xy12', { a: 'xy', b: '12' }],
    ['/{a:(x|y)+}{b:\\d+}', '/xy12', { a: 'xy', b: '12' }, { regex: 'native' }],
    ['/{base}...{head}', '/a...b', { base: 'a', head: 'b' }],
    ['/ΟΔΟΣ/v{n:[a-z]+}', '/οδος/VAb', { n: 'Ab' }, { caseSensitive: false }],
    ['/İ{n}', '/İx', { n: 'x' }, { caseSensitive: false }],
    ['orders.{id}.**', 'orders.7.a/b.c', { id: '7' }, { separator: '.' }],
    ['*.example.com', 'a.b.example.com', undefined, { separator: '.' }],
    ['a.{*rest}', 'a.b/c.d', { rest: '.b/c.d' }, { separator: '.' }],
  ]) {
    it(`${source} on ${path} gives ${JSON.stringify(variables)}`, () => {
      expect(parsePattern(source, options).match(path)).to.eql(variables);
    });
  }

  it('has the counts that comparators use', () => {
    expect(parsePattern('/a/*/{id:\\d+}/**/{b}/{*rest}')).to.include({
      variables: 2,
      constrainedVariables: 1,
      stars: 1,
      doubleStars: 2,
      length: '/a/*/#/**/#/**'.length,
      open: true,
    });
    expect(parsePattern('/a.*').stars).to.equal(0);
  });

  it('matches as the equivalent backtracking regex does', () => {
    const pieces = {
      a: 'a',
      '-': '-',
      '?': '[^/]',
      '*a': '[^/]*a',
      '{}': '([^/]+)',
      '{:a+}': '(a+)',
    };
    const segment = fc.oneof(fc.constant(['**']), {
      weight: 3,
      arbitrary: fc.array(fc.constantFrom(...Object.keys(pieces)), { minLength: 1, maxLength: 4 }),
    });
    const text = fc.string({
      unit: fc.constantFrom('a', 'a', '-', '😀'),
      minLength: 1,
      maxLength: 6,
    });
    let fits = 0;
    const property = fc.property(
      fc.array(segment, { minLength: 1, maxLength: 4 }),
      fc.array(fc.array(text, { minLength: 1, maxLength: 4 }), { minLength: 20, maxLength: 20 }),
      (segments, paths) => {
        let count = 0;
        const source = segments.map((one) => `/${one.join('')}`).join('');
        const pattern = parsePattern(source.replaceAll('{', () => `{v${count++}`));
        const parts = segments.map((one) =>
          one[0] === '**' ? '(?:/[^/]+)*?' : `/${one.map((piece) => pieces[piece]).join('')}`,
        );
        const regex = new RegExp(`^${parts.join('')}$`, 'u');
        for (const path of paths.map((values) => `/${values.join('/')}`)) {
          const variables = pattern.match(path);
          expect(variables && Object.values(variables), path).to.eql(regex.exec(path)?.slice(1));
          if (variables) fits++;
        }
      },
    );
    fc.assert(property, { seed: 2, numRuns: 1000 });
    expect(fits).to.be.above(1000);
  });

  it('finishes on input that a backtracking engine would never get through', () => {
    const run = 'a'.repeat(5000);
    expect(parsePattern('/{x:(a+)+b}').match(`/${run}`)).to.equal(undefined);
    expect(parsePattern('/{x:a*a*a*a*a*b}').match(`/${run}`)).to.equal(undefined);
    expect(parsePattern('/*a*a*a*a*a*b*').match(`/${run}`)).to.equal(undefined);
    expect(parsePattern('/**/a/**/a/**/a/**/b/**').match('/a'.repeat(5000))).to.equal(undefined);
  });
});

describe('a wrong pattern', () => {
  for (const [source, offset, advice] of [
    ['/users/{id', 7, 'Add a }'],
    ['/users/id}', 9, 'closes nothing'],
    ['/{}', 2, 'needs a name'],
    ['/{a b}', 3, 'Write {a}'],
    ['/{id:}', 5, 'regex is missing'],
    ['/{id:(}', 5, 'cannot be read'],
    ['/{id:a)(b}', 5, 'cannot be read'],
    ['/{id:[a}', 5, 'Add a ]'],
    ['/{id:(?=a)a}', 5, "regex: 'native'"],
    ['/{id}/{id}', 7, 'Rename'],
    ['/{*rest}/x', 8, 'write **'],
    ['/x{*rest}', 2, 'whole last segment'],
    ['/{*rest:.+}', 7, 'Write {*rest}'],
    ['/**.js', 1, '**/*.js'],
    ['/:id.json', 4, 'Write {id}'],
    ['/:id?', 4, 'two paths'],
    ['/a/../b', 3, 'without it'],
    ['/a\\', 2, 'backslash'],
  ]) {
    it(`${source} is refused at offset ${offset}`, () => {
      const error = errorOf(() => parsePattern(source));
      expect(error.code).to.equal('BESTMATCH_INVALID_PATTERN');
      expect(error.message).to.contain(advice);
      expect(error.message.split('\n').slice(1)).to.eql([
        `  ${source}`,
        `  ${' '.repeat(offset)}^`,
      ]);
    });
  }

  it('cannot steer the terminal that shows its error', () => {
    expect(errorOf(() => parsePattern('/\u001b[2J{')).message)
      .to.contain('\\u001b')
      .and.not.contain('\u001b');
  });
});

describe('patternComparator', () => {
  for (const [comparator, path, sorted] of [
    ['ant', '/a/b', ['/a/b', '/a/{x}', '/a/*', '/{x}/{y}', '/a/b/**', '/a/**', '/**']],
    ['path-pattern', '/a/b', ['/a/b', '/a/{x}', '/{x}/{y}', '/a/*', '/a/{*rest}', '/**']],
    [
      'leftmost',
      '/a/b',
      ['/a/b', '/a/b/**', '/a/b*', '/a/{x:.+}', '/a/{x}', '/a/*', '/a/**', '/{x}/b'],
    ],
    [(a, b, path) => (a.length - b.length) * path.length, '/a/b', ['/**', '/a/b', '/a/b/**']],
  ]) {
    it(`sorts best first by ${typeof comparator === 'string' ? comparator : 'a function'}`, () => {
      expect(sorted.toReversed().sort(patternComparator(path, { comparator }))).to.eql(sorted);
    });
  }

  it('takes another separator', () => {
    const compare = patternComparator('a.b', { separator: '.' });
    expect(['**', 'a.*', 'a.b'].sort(compare)).to.eql(['a.b', 'a.*', '**']);
  });
});

describe('combinePatterns', () => {
  for (const [outer, inner, joined] of [
    ['/hotels', 'bookings', '/hotels/bookings'],
    ['/hotels/', '/bookings', '/hotels/bookings'],
    ['/hotels/*', '/{id}', '/hotels/{id}'],
    ['/hotels/**', '{id}', '/hotels/**/{id}'],
    ['/hotels/*', '', '/hotels/*'],
    ['', '/hotels', '/hotels'],
  ]) {
    it(`joins '${outer}' and '${inner}'`, () =>
      expect(combinePatterns(outer, inner)).to.equal(joined));
  }

  it('refuses a pair that makes no pattern', () => {
    expect(() => combinePatterns('/{id}', '/{id}')).to.throw('Rename');
  });
});
