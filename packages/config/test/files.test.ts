import { expect } from 'chai';
import { expectFailure, load } from './project';

const OPTIONS = { caseSensitive: true, contextPath: '/мир', profiles: ['eu', 'beta'] };
const CLEAN = {
  'bestmatch.config.json': JSON.stringify(OPTIONS, null, 2),
  'bestmatch.config.yaml': 'caseSensitive: true\ncontextPath: /мир\nprofiles:\n  - eu\n  - beta\n',
  'package.json': JSON.stringify({ name: 'app', bestmatch: OPTIONS }, null, 2),
};
const utf16 = (text) => Buffer.from(text, 'utf16le');
const json = (text) => load({ 'bestmatch.config.json': text });
const yaml = (text) => load({ 'bestmatch.config.yaml': text });

describe('a config file as people save it', () => {
  const ways = {
    'with a byte-order mark': (text) => `\uFEFF${text}`,
    'with two marks': (text) => `\uFEFF\uFEFF${text}`,
    'in UTF-16': (text) => utf16(`\uFEFF${text}`),
    'in big-endian UTF-16': (text) => utf16(`\uFEFF${text}`).swap16(),
    'in UTF-16 with no mark': utf16,
    'in big-endian UTF-16 with no mark': (text) => utf16(text).swap16(),
    'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
    'with CR': (text) => text.replaceAll('\n', '\r'),
    'with "True" in quotes': (text) => text.replace('true', '"True"'),
  };
  for (const [name, text] of Object.entries(CLEAN)) {
    for (const [way, save] of Object.entries(ways)) {
      it(`gives the same options from ${name} ${way}`, async () => {
        expect(await load({ [name]: save(text) })).to.deep.equal(OPTIONS);
      });
    }
  }

  it('keeps blank lines where each ends in CR, for the position of an error', () =>
    expectFailure(json('{\r\r\r  oops }'), 'line 4, column 3'));

  it('allows comments and trailing commas in JSON', async () => {
    const text = '// why\n{ /* how */ "profiles": ["a//b",], }';
    expect(await json(text)).to.deep.equal({ profiles: ['a//b'] });
  });

  it('takes a file with nothing but comments as empty', async () => {
    for (const loading of [json(''), json('// none'), yaml(''), yaml('# none')]) {
      expect(await loading).to.deep.equal({});
    }
  });

  it('keeps the text of unquoted versions in JSON', async () => {
    const text =
      '{"versioning": {"from": {"segment": 0}, "default": 1.10, "supported": [1.10, 2]}}';
    expect(await json(text)).to.deep.equal({
      versioning: { from: { segment: 0 }, default: '1.10', supported: ['1.10', '2'] },
    });
  });

  for (const header of ['', '%YAML 1.1\n---\n']) {
    it(`keeps the text of unquoted versions and dates in YAML ${header && '1.1'}`, async () => {
      const text = `${header}
profiles: [no, 007]
versioning:
  from: { header: V }
  default: 1.10
  deprecated:
    1.1: &notice { since: 2026-01-01 }
    1.10: { <<: *notice, sunset: 2027-01-01 12:00:00+0530 }`;
      expect(await yaml(text)).to.deep.equal({
        profiles: ['no', '007'],
        versioning: {
          from: { header: 'V' },
          default: '1.10',
          deprecated: {
            '1.1': { since: '2026-01-01' },
            '1.10': { since: '2026-01-01', sunset: '2027-01-01T12:00:00+05:30' },
          },
        },
      });
    });
  }

  it('refuses a version that JavaScript has already made a number', () => {
    const text = "module.exports = { versioning: { from: { query: 'v' }, default: 1.10 } }";
    return expectFailure(load({ 'bestmatch.config.js': text }), 'in quotes');
  });

  it('takes a YAML key with nothing under it as saying nothing', async () => {
    const files = {
      'base.yaml': 'contextPath: /api\nregex: native',
      'bestmatch.config.yaml': 'extends: ./base.yaml\ncontextPath: # /v2\nregex: null',
    };
    expect(await load(files)).to.deep.equal({ contextPath: '/api' });
  });

  it('reads past a legacy code page in a comment, but does not guess at one in a value', async () => {
    const latin1 = (text) => yaml(Buffer.from(text, 'latin1'));
    expect(await latin1('# café\nregex: native')).to.deep.equal({ regex: 'native' });
    await expectFailure(latin1('regex: native\ncontextPath: /café'), 'line 2', 'Save it as UTF-8');
  });

  const refusals = [
    ['json', '{\n  "regex": "native"\n  "syntax": "ant"\n}', 'line 3, column 3: comma expected'],
    ['json', "{ 'regex': 'native' }", 'straight double quotes'],
    ['json', '{ “regex”: “native” }', 'straight double quotes'],
    ['json', '{ "regex": "native", "regex": "linear" }', "'regex' is repeated"],
    ['json', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), 'UTF-32'],
    ['yaml', 'regex: native\nregex: linear', 'line 2'],
    ['yaml', 'versioning:\n\tdefault: 1', 'Tabs'],
    ['yaml', 'profiles: !prod', '!prod'],
    ['yaml', 'profiles: *eu', 'eu'],
    ['yaml', 'profiles: &eu [*eu]', 'profiles'],
    ['yaml', 'contextPath: “/api”', 'straight quotes'],
    ['yaml', 'regex:\u00a0native\nsyntax: ant', 'plain spaces'],
    ['yaml', 'regex: native\n---\nregex: linear', 'one document'],
    ['js', utf16('\uFEFFmodule.exports = {};'), 'UTF-16LE. Save it as UTF-8'],
  ];
  for (const [extension, text, cause] of refusals) {
    it(`names the file and the cause for a .${extension} file: ${cause}`, () => {
      const name = `bestmatch.config.${extension}`;
      return expectFailure(load({ [name]: text }), name, cause);
    });
  }
});
