import { expect } from 'chai';
import { expectFailure, load } from './project';

const read = (env) => load({}, { env });
const FROM = { BESTMATCH_VERSIONING__FROM__HEADER: 'V' };

describe('options in the environment', () => {
  const cases = [
    ['CASE_SENSITIVE', ['false', 'FALSE', 'No', 'off', '0', ' false\r', '"false"'], false],
    ['CASE_SENSITIVE', ['true', 'True', 'YES', 'on', '1', "'TRUE'"], true],
    ['PROFILES', ['eu,beta', 'eu, beta', 'eu beta', 'eu,beta,', '["eu", "beta"]'], ['eu', 'beta']],
    ['SUFFIX_PATTERN_MATCH', ['json, xml', '[json, xml]'], ['json', 'xml']],
    ['SUFFIX_PATTERN_MATCH', ['TRUE'], true],
    ['TRAILING_SLASH_MATCH', ['Redirect'], 'redirect'],
    ['COMPARATOR', ['path-pattern', 'PATH_PATTERN'], 'path-pattern'],
    ['MAX_URL_LENGTH', ['2000', '2e3'], 2000],
    ['CONTEXT_PATH', ['{Tenant}'], '{Tenant}'],
    ['PREFIXES', ['{"/api": "rest"}', '{/api: rest}'], { '/api': ['rest'] }],
  ];
  for (const [name, spellings, value] of cases) {
    it(`reads ${JSON.stringify(spellings)} in ${name} as ${JSON.stringify(value)}`, async () => {
      for (const text of spellings) {
        expect(Object.values(await read({ [`BESTMATCH_${name}`]: text }))).to.deep.equal([value]);
      }
    });
  }

  it('nests at a double underscore, and keeps the text of a version', async () => {
    const options = await read({
      BESTMATCH_VERSIONING__FROM__SEGMENT: '1',
      BESTMATCH_VERSIONING__DEFAULT: '1.10',
      BESTMATCH_VERSIONING__SUPPORTED: '1.1, 1.10',
      BESTMATCH_VERSIONING__DEPRECATED__1_1__SUNSET: '2027-01-01',
      BESTMATCH_CONTENT_NEGOTIATION__MEDIA_TYPES__CSV: 'text/csv',
    });
    expect(options).to.deep.equal({
      versioning: {
        from: { segment: 1 },
        default: '1.10',
        supported: ['1.1', '1.10'],
        deprecated: { 1.1: { sunset: '2027-01-01' } },
      },
      contentNegotiation: { mediaTypes: { csv: 'text/csv' } },
    });
  });

  it('reads a version that is a date out of a name', async () => {
    const { versioning } = await read({
      ...FROM,
      BESTMATCH_VERSIONING__FORMAT: 'DATE',
      BESTMATCH_VERSIONING__DEPRECATED__2024_06_01__LINK: '/old',
    });
    expect(versioning.deprecated).to.deep.equal({ '2024-06-01': { link: '/old' } });
  });

  it('keeps both of two sources of a version', async () => {
    const { versioning } = await read({ ...FROM, BESTMATCH_VERSIONING__FROM__QUERY: 'v' });
    expect(versioning.from).to.deep.equal([{ header: 'V' }, { query: 'v' }]);
  });

  it('lets a nested variable beat the one that holds the whole object', async () => {
    const { versioning } = await read({
      BESTMATCH_VERSIONING__DEFAULT: 'LATEST',
      BESTMATCH_VERSIONING: '{"from": {"query": "v"}, "default": 1}',
    });
    expect(versioning).to.deep.equal({ from: { query: 'v' }, default: 'latest' });
  });

  it('takes an empty variable as not set, and leaves other variables alone', async () => {
    const files = { 'bestmatch.config.yaml': 'contextPath: /api' };
    const env = { BESTMATCH_CONTEXT_PATH: ' ', BESTMATCH_CONFIG: '', BESTMATCHES: '1' };
    expect(await load(files, { env })).to.deep.equal({ contextPath: '/api' });
  });

  const mistakes = [
    ['CASE_SENSITIV', 'true', 'Did you mean BESTMATCH_CASE_SENSITIVE?'],
    ['PROFILE', 'dev', 'Did you mean BESTMATCH_PROFILES?'],
    ['CONFIG_', 'a.json', 'Did you mean BESTMATCH_CONFIG?'],
    ['VERSIONING_DEFAULT', '1', 'Did you mean BESTMATCH_VERSIONING__DEFAULT?'],
    ['VERSIONING__DEFALT', '1', 'Did you mean BESTMATCH_VERSIONING__DEFAULT?'],
    ['REGEX__ENGINE', 'native', 'Did you mean BESTMATCH_REGEX?'],
    ['COLOUR', 'red', 'Unset it'],
    ['__PROTO__', 'x', 'No option has this name'],
    ['CONSTRUCTOR', 'x', 'No option has this name'],
    ['PREFIXES__API', 'rest', `BESTMATCH_PREFIXES='{"/api": "rest"}'`],
    ['PREFIXES', '{"/api": ', 'column'],
    ['CASE_SENSITIVE', 'maybe', "cannot be 'maybe'. Write true or false."],
    ['MAX_URL_LENGTH', '2.000', "cannot be '2.000'. Write a whole number"],
    ['VERSIONING__FROM', 'X-Version', "{ header: 'X-API-Version' }"],
    ['REGEX', '\u001b[2J', '\\u001b'],
  ];
  for (const [name, text, advice] of mistakes) {
    it(`refuses ${name}=${JSON.stringify(text)} by name, and says what to write`, () =>
      expectFailure(read({ [`BESTMATCH_${name}`]: text }), `In BESTMATCH_${name}: `, advice));
  }
});
