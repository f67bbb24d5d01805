import { parsePattern } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { RE2JS } from 're2js';
import { runs } from '../../../integration/support/runs';
import { compileConstraint } from '../src/pattern/constraint';

const RUNS = runs(400);

/** In a group, a regex is never simple enough to be left to the native engine. */
const WAYS = [
  ['linear', (regex) => regex],
  ['linear', (regex) => `(?:${regex})`],
  ['native', (regex) => regex],
];

describe('a regex in a pattern', () => {
  const fits = (source, value, options) =>
    parsePattern(source, options).match(`/${encodeURIComponent(value)}`) !== undefined;

  for (const [written, taken, refused] of [
    [String.raw`[\p{L}\_]+`, 'änna_', 'p{L}'],
    [String.raw`[\p{L}\'\ \-]+`, "d'α b-c", '{'],
    [String.raw`[\p{L}\d-_]+`, 'α-1_', '.'],
    [String.raw`\p{L}+\-\d+`, 'anna-1', 'p{L}-1'],
    [String.raw`[\p{Greek}a-z]+`, 'αβc', 'я'],
    [String.raw`\p{Script=Greek}\p{Lc}\pN`, 'αя٣', 'aя٣'],
    [String.raw`\p{^Greek}\P{^Lu}`, 'aB', 'αB'],
    [String.raw`[\p{Alnum}]+\p{Punct}\P{XDigit}`, 'a1$g', 'ä1$g'],
    ['[[:alpha:]_][[:^digit:]]', 'a😀', 'a1'],
    [String.raw`[\w-.]+`, 'a-.', 'a,'],
    [String.raw`\S{2}`, 'a😀', 'a\u00a0'],
    [String.raw`[^\s]\s`, 'a\v', '\u2003 '],
    [String.raw`.\_`, '😀_', 'ab_'],
    [String.raw`\uD83D\uDE00\x{1F600}\u{1F600}\x41\101`, '😀😀😀AA', 'a'],
    [String.raw`\Qa.+\E+`, 'a.++', 'abb'],
    [String.raw`\Aa\z`, 'a', 'Aaz'],
    ['(?P<n>a){02}]', 'aa]', 'a{02}]'],
    ['a{,2}', 'a{,2}', 'aa'],
  ]) {
    it(`reads ${written} alike on each engine, and beside another variable`, () => {
      for (const [regex, wrap] of WAYS) {
        const source = `/{x:${wrap(written)}}`;
        expect(fits(source, taken, { regex }), `${regex} ${source}`).to.equal(true);
        expect(fits(source, refused, { regex }), `${regex} ${source}`).to.equal(false);
        // The first try at splitting this segment fails, so all its pieces run as one regex.
        const found = parsePattern(`/{x:${written}}~{y}`, { regex }).match(
          `/${encodeURIComponent(taken)}~a~b`,
        );
        expect(found).to.eql({ x: taken, y: 'a~b' });
      }
    });
  }

  for (const [written, regex, advice] of [
    [String.raw`[\p{IsLatin}]+`, 'linear', 'no known set'],
    [String.raw`\p{javaLowerCase}`, 'native', 'no known set'],
    ['[[:letter:]]', 'native', 'no known set'],
    [String.raw`(?<a>x)\k<a>`, 'linear', "set regex: 'native'"],
    [String.raw`(x)\8`, 'linear', "set regex: 'native'"],
    ['(?i)abc', 'native', 'cannot be read'],
  ]) {
    it(`refuses ${written} under regex: '${regex}'`, () => {
      expect(() => parsePattern(`/{x:${written}}`, { regex })).to.throw(advice);
    });
  }

  it('keeps inline flags on the linear engine, and backreferences on the native one', () => {
    expect(fits(String.raw`/{x:(?i)a\p{Greek}}`, 'AΩ')).to.equal(true);
    expect(fits(String.raw`/{x:(?<a>.)\-\k<a>\1}`, 'b-bb', { regex: 'native' })).to.equal(true);
  });
});

describe('a drawn regex', () => {
  const words = (text) => fc.constantFrom(...text.split(' '));
  const character = words(
    String.raw`a A k s 1 _ - é α 😀 \- \_ \. \' \/ \h \a \v \x41 \u212a \u{3b1} \x{3a3} \101 \cJ`,
  );
  const set = words(
    String.raw`\d \D \w \W \s \S \pL \p{Lu} \P{Lu} \p{Greek} \p{^Greek} \p{Alnum} \P{Digit}`,
  );
  const item = fc.oneof(character, set, words(String.raw`a-z 0-9 [ ^ . \b [:upper:] [:^alpha:]`));
  const bracketed = fc
    .tuple(fc.constantFrom('', '^'), fc.array(item, { maxLength: 3 }))
    .map(([not, items]) => `[${not}${items.join('')}]`);
  const repeat = fc.constantFrom('', '', '', '', '+', '*', '?', '+?', '{2}', '{01,2}', '{,2}');
  const { regex } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      character,
      set,
      bracketed,
      words(String.raw`. . ] } ^ $ \A \z \Q.a\E`),
      fc.tuple(words('( (?:'), tie('regex')).map(([open, inner]) => `${open}${inner})`),
    ),
    run: fc
      .array(fc.tuple(tie('atom'), repeat), { minLength: 1, maxLength: 2 })
      .map((atoms) => atoms.flat().join('')),
    regex: fc.array(tie('run'), { minLength: 1, maxLength: 2 }).map((runs) => runs.join('|')),
  }));

  const LETTERS = [..."aAkKsSh1_-.'/]}{péÉαΑσςΣ😀ſ\u212a \u00a0\v\n\x07"];
  const VALUES = ['', ...LETTERS, ...LETTERS.flatMap((one) => [`a${one}`, `${one}1`, one + one])];
  const takenBy = (test) => VALUES.filter((value) => test(value));
  const attempt = (compile) => {
    try {
      return [compile()];
    } catch {
      return [];
    }
  };

  it('takes the same values on each engine that accepts it, and as its portable form', () => {
    let compared = 0;
    const property = fc.property(regex, fc.boolean(), (written, caseSensitive) => {
      const constraints = WAYS.flatMap(([engine, wrap]) =>
        attempt(() => compileConstraint(wrap(written), { regex: engine, caseSensitive })),
      );
      const tests = constraints.flatMap(({ test, portable, ignoresCase }) => {
        if (portable === undefined) return test;
        const whole = new RegExp(`^(?:${portable})$`, ignoresCase ? 'isu' : 'su');
        return [test, (value) => whole.test(value)];
      });
      for (const test of tests.slice(1)) expect(takenBy(test)).to.eql(takenBy(tests[0]));
      if (constraints.length === WAYS.length) compared++;
    });
    fc.assert(property, RUNS);
    expect(compared).to.be.above(RUNS.numRuns / 2);
  });

  it('means what it does to JavaScript, or else to RE2, if one of them reads it as written', () => {
    const property = fc.property(regex, (written) => {
      const inJavaScript = attempt(() => new RegExp(`^(?:${written})$`, 'su'));
      // RE2 has a narrower `\s` and no empty class, and misreads `a{01}` and `[a-[:upper:]]`.
      const inRe2 = /\\s|\[\^?\]|\{01|-\[:/i.test(written)
        ? []
        : attempt(() => RE2JS.compile(written, RE2JS.DOTALL));
      const [expected] = [
        ...inJavaScript.map((own) => (value) => own.test(value)),
        ...inRe2.map((own) => (value) => own.matches(value)),
      ];
      if (!expected) return;
      const { test } = compileConstraint(`(?:${written})`, {
        regex: 'linear',
        caseSensitive: true,
      });
      expect(takenBy(test)).to.eql(takenBy(expected));
    });
    fc.assert(property, RUNS);
  });
});
