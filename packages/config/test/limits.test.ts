import { expect } from 'chai';
import { expectFailure, load } from './project';

const JSON_FILE = 'bestmatch.config.json';
const YAML_FILE = 'bestmatch.config.yaml';
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const TOO_DEEP = 'more than 32 levels deep';
const TOO_MANY = 'more than 20000 keys and values';

describe('the limits on a config file', () => {
  const refused = [
    ['deep JSON', JSON_FILE, `{"profiles": ${nested(1e5)}}`, TOO_DEEP],
    ['JSON that never closes', JSON_FILE, '{"a":'.repeat(1e5), TOO_DEEP],
    ['JSON one level too deep', JSON_FILE, `{"profiles": ${nested(32)}}`, TOO_DEEP],
    ['a deep package.json', 'package.json', `{"bestmatch": ${nested(1e5)}}`, TOO_DEEP],
    ['deep YAML brackets', YAML_FILE, `profiles: ${nested(1e5)}`, TOO_DEEP],
    ['deep YAML dashes', YAML_FILE, `${'- '.repeat(1e5)}a`, TOO_DEEP],
    ['deep YAML indents', YAML_FILE, lines(500, (i) => `${' '.repeat(i)}a:`), TOO_DEEP],
    ['an alias that holds itself', YAML_FILE, 'profiles: &a [*a]', TOO_DEEP],
    ['a chain of aliases', YAML_FILE, lines(99, (i) => `k${i}: &a${i + 1} [*a${i}]`), TOO_DEEP],
    [
      'aliases that multiply',
      YAML_FILE,
      `k: &a0 x\n${lines(12, (i) => `k${i}: &a${i + 1} [${`*a${i}, `.repeat(10)}]`)}`,
      TOO_MANY,
    ],
    [
      'merge keys that multiply',
      YAML_FILE,
      `k: &a0 {x: y}\n${lines(12, (i) => `k${i}: &a${i + 1} {<<: [${`*a${i}, `.repeat(10)}]}`)}`,
      TOO_MANY,
    ],
    ['large JSON', JSON_FILE, `{}${' '.repeat(2 ** 20)}`, 'larger than 1 MB'],
    ['large YAML', YAML_FILE, `#${' '.repeat(2 ** 20)}`, 'larger than 1 MB'],
  ];
  for (const [name, file, text, reason] of refused) {
    it(`refuses ${name}, and names the file`, () =>
      expectFailure(load({ [file]: text }), file, reason));
  }

  it('names the variable that nests too deep', () =>
    expectFailure(
      load({}, { env: { BESTMATCH_PROFILES: nested(1e4) } }),
      'BESTMATCH_PROFILES',
      TOO_DEEP,
    ));

  for (const file of [JSON_FILE, YAML_FILE]) {
    it(`leaves 32 levels in ${file} for the check of the option`, () =>
      expectFailure(load({ [file]: `{"profiles": ${nested(31)}}` }), "'profiles' cannot be"));
  }

  it('loads a file that uses one alias 120 times', async () => {
    const text = `prefixes:\n  /a: &tags [x, y]\n${lines(120, (i) => `  /p${i}: *tags`)}`;
    const { prefixes } = await load({ [YAML_FILE]: text });
    expect(Object.values(prefixes)).to.deep.equal(Array(121).fill(['x', 'y']));
  });

  it('reads a package.json of any size', async () => {
    const manifest = { readme: ' '.repeat(2 ** 20), bestmatch: { contextPath: '/api' } };
    expect(await load({ 'package.json': manifest })).to.deep.equal({ contextPath: '/api' });
  });
});
