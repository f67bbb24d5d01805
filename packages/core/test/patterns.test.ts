import { combinePatterns, createRouteTable, parsePattern, patternComparator } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../integration/support/runs';
import { errorOf, matchOne } from './support/tables';

const UUID = '123e4567-E89B-12d3-a456-426614174000';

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
    ['/v2/{*name}/tags/{tag}', '/v2/a/b/tags/x', { name: '/a/b', tag: 'x' }],
    ['/v2/{*name}/tags/{tag}', '/v2/tags/x', { name: '', tag: 'x' }],
    ['/v2/{*name}/tags/{tag}', '/v2/a%2Fb/tags/tags/x', { name: '/a%2Fb/tags', tag: 'x' }],
    ['/v2/{*name}/tags/{tag}', '/v2/a/tags', undefined],
    ['/{*repo}/-/{*file}', '/a/b/-/c/-/d', { repo: '/a/b', file: '/c/-/d' }],
    ['/{id:int}', '/-12', { id: '-12' }],
    ['/{id:int}', '/1.5', undefined],
    ['/{id:int}', '/12%0A', undefined],
    ['/{id:int}', '/int', undefined],
    ['/{id:int}-{title:slug}', '/7-A_day-out', { id: '7', title: 'A_day-out' }],
    ['/{id:slug}', '/a.b', undefined],
    ['/{id:slug}', '/%E2%84%AA', undefined, { caseSensitive: false }],
    ['/{id:uuid}', `/${UUID}`, { id: UUID }],
    ['/{id:uuid}', `/${UUID}0`, undefined],
    ['/{day:date}.{format}', '/2024-12-31.tar.gz', { day: '2024-12-31', format: 'tar.gz' }],
    ['/{day:date}', '/2024-13-01', undefined],
    ['/{day:date}', '/2024-1-1', undefined],
    ['/{by:(date)}', '/date', { by: 'date' }],
    ['/{by:date|name}', '/date', { by: 'date' }],
    ['/{by:constructor}', '/constructor', { by: 'constructor' }],
    ['/{id:sku}', '/ABC-1', { id: 'ABC-1' }, { variableTypes: { sku: '[A-Z]{3}-\\d+' } }],
    ['/{id:sku}', '/sku', undefined, { variableTypes: { sku: '[A-Z]{3}-\\d+' } }],
    ['/{id:int}', '/-1', undefined, { variableTypes: { int: '\\d+' } }],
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
    const doubleStars = { '**': '(?:/[^/]+)*?', '{*}': '((?:/[^/]+)*?)' };
    const segment = fc.oneof(fc.constantFrom(['**'], ['{*}']), {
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
        const pattern = parsePattern(source.replace(/\{\*?/g, (open) => `${open}v${count++}`));
        const parts = segments.map(
          (one) => doubleStars[one[0]] ?? `/${one.map((piece) => pieces[piece]).join('')}`,
        );
        const regex = new RegExp(`^${parts.join('')}$`, 'u');
        for (const path of paths.map((values) => `/${values.join('/')}`)) {
          const variables = pattern.match(path);
          expect(variables && Object.values(variables), path).to.eql(regex.exec(path)?.slice(1));
          if (variables) fits++;
        }
      },
    );
    const settings = runs(1000, 2);
    fc.assert(property, settings);
    expect(fits).to.be.above(settings.numRuns);
  });

  it('finishes on input that a backtracking engine would never get through', () => {
    const run = 'a'.repeat(5000);
    expect(parsePattern('/{x:(a+)+b}').match(`/${run}`)).to.equal(undefined);
    expect(parsePattern('/{x:a*a*a*a*a*b}').match(`/${run}`)).to.equal(undefined);
    expect(parsePattern('/*a*a*a*a*a*b*').match(`/${run}`)).to.equal(undefined);
    expect(parsePattern('/**/a/**/a/**/a/**/b/**').match('/a'.repeat(5000))).to.equal(undefined);
    const named = parsePattern('/{*a}/a/{*b}/a/{*c}/a/{*d}/b/{*e}');
    expect(named.match('/a'.repeat(5000))).to.equal(undefined);
    expect(parsePattern('/{a:slug}-{b:slug}-{c:int}').match(`/${'a-'.repeat(2500)}`)).to.equal(
      undefined,
    );
  });
});

describe('a pattern in a table', () => {
  it('gives the raw value, matrix and canonical path of a {*name} in the middle', () => {
    const url = '/v2/%61;x=1//b%20c;y=2/tags/t.json';
    const match = matchOne('/v2/{*name}/tags/{tag}', url, { suffixPatternMatch: ['json'] });
    expect(match.params).to.eql({ name: '/a//b c', tag: 't' });
    expect(match.rawParams).to.eql({ name: '/%61//b%20c', tag: 't' });
    expect(match.matrix).to.eql({ name: { x: ['1'], y: ['2'] } });
    expect(match.canonicalPath).to.equal('/v2/a/b%20c/tags/t');
  });

  it('knows variableTypes in its host and context path too', () => {
    const options = { variableTypes: { lang: 'en|de' }, contextPath: '/{lang:lang}' };
    const mapping = { path: '/{id:int}', host: '{site:lang}.test' };
    const ask = (url, host) => matchOne(mapping, url, options, { host });
    expect(ask('/en/7', 'de.test').params).to.eql({ site: 'de', lang: 'en', id: '7' });
    expect([ask('/fr/7', 'de.test').status, ask('/en/7', 'fr.test').status]).to.eql([404, 404]);
  });

  it('treats a named type as its regex under suffix matching', () => {
    const options = { suffixPatternMatch: true, variableTypes: { file: '.+' } };
    expect(matchOne('/{name:file}', '/a.txt', options).params).to.eql({ name: 'a.txt' });
    expect(matchOne('/{id:int}', '/7.txt', options).params).to.eql({ id: '7' });
  });
});

describe('wrong variableTypes', () => {
  for (const [variableTypes, key, advice] of [
    [['sku'], 'variableTypes', 'Write an object'],
    [{ 'a|b': 'x' }, 'variableTypes', 'Name a type with letters'],
    [{ sku: /x/ }, 'variableTypes.sku', 'Write a string'],
    [{ sku: '(' }, 'variableTypes.sku', 'cannot be read'],
    [{ sku: '(?!a).' }, 'variableTypes.sku', "regex: 'native'"],
  ]) {
    it(`throw at once, and say "${advice}"`, () => {
      const error = errorOf(() => createRouteTable({ variableTypes }));
      expect(error).to.include({ code: 'BESTMATCH_INVALID_OPTION', key });
      expect(error.message).to.contain(advice);
    });
  }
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
    ['/{*a}/x/{*a}', 10, 'Rename'],
    ['/x{*rest}', 2, 'a whole segment'],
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
