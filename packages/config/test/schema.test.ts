import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect } from 'chai';
import { parse } from 'yaml';
import { OPTION_KEYS, resolveSettings } from '#core/options/settings';
import { CONFIG } from '../src/shape';
import schema from '../schema.json';
import { load } from './project';

const validate = new Ajv({ strict: true }).compile(schema);
const FROM = { from: { header: 'V' } };

/** What the core says it takes, in answer to a value that it does not. */
function offeredFor(options) {
  try {
    resolveSettings(options);
  } catch ({ message }) {
    const words = /Write (?:an object with )?(.*)\.$/.exec(message)[1].split(/, | or /);
    return words.map((word) => word.replaceAll("'", ''));
  }
  return expect.fail('The core took it.');
}

describe('the JSON Schema', () => {
  it('has the options of the core, as the loader does, and the keys of a file', () => {
    expect(schema.properties).to.have.all.keys(...OPTION_KEYS, '$schema', 'extends', 'strategies');
    expect(CONFIG.fields).to.have.all.keys(...OPTION_KEYS, 'strategies');
  });

  const { versioning, contentNegotiation } = schema.properties;
  const { from, deprecated } = CONFIG.fields.versioning.fields;
  const nested = {
    versioning: [versioning, CONFIG.fields.versioning, { versioning: 0 }],
    contentNegotiation: [
      contentNegotiation,
      CONFIG.fields.contentNegotiation,
      { contentNegotiation: 0 },
    ],
    'a source of versions': [
      schema.definitions.versionSource,
      from.item,
      { versioning: { from: [[]] } },
    ],
    'a deprecation': [
      versioning.properties.deprecated.additionalProperties,
      deprecated.entry,
      { versioning: { ...FROM, deprecated: { 1: 0 } } },
    ],
  };
  for (const [name, [{ properties }, { fields }, wrong]] of Object.entries(nested)) {
    it(`has the keys that the core takes in ${name}, as the loader does`, () => {
      expect(properties).to.have.all.keys(offeredFor(wrong));
      expect(fields).to.have.all.keys(offeredFor(wrong));
    });
  }

  for (const [key, { enum: choices }] of Object.entries(schema.properties)) {
    if (!choices) continue;
    it(`offers the choices that the core offers for ${key}`, () => {
      const offered = offeredFor({ [key]: 0 }).filter((word) => /^[a-z-]{2,}$/.test(word));
      expect(choices.map(String)).to.include.members(offered);
      for (const choice of choices) resolveSettings({ [key]: choice ?? undefined });
    });
  }

  it('states the defaults of the core', () => {
    const defaultsOf = ({ properties }) =>
      Object.fromEntries(
        Object.entries(properties).flatMap(([key, { default: value }]) =>
          value === undefined ? [] : [[key, value]],
        ),
      );
    const stated = { ...defaultsOf(schema), contentNegotiation: defaultsOf(contentNegotiation) };
    const plain = (settings) => JSON.stringify([{ ...settings, given: 0 }, [...settings.profiles]]);
    expect(plain(resolveSettings(stated))).to.equal(plain(resolveSettings()));
  });

  it('takes the sample files', () => {
    for (const name of [
      '0.1/config.json',
      '0.1/config.yaml',
      '0.1/shared/base.yaml',
      '0.2/config.json',
      '0.2/config.yaml',
      '0.3/config.json',
      '0.3/config.yaml',
    ]) {
      const text = readFileSync(join(__dirname, 'formats', name), 'utf8');
      expect(validate(parse(text)), JSON.stringify(validate.errors)).to.equal(true);
    }
  });

  const deprecation = (notice) => ({ versioning: { ...FROM, deprecated: { 1: notice } } });
  const verdicts = [
    [true, { suffixPatternMatch: '.tar.gz' }],
    [true, { profiles: 'eu', prefixes: { '/api': ['a', 'b'] }, contextPath: null }],
    [true, { versioning: { ...FROM, default: 'latest', supported: ['v1', 2] } }],
    [true, { versioning: { ...FROM, format: 'date', default: '2024-06-01' } }],
    [true, deprecation({ sunset: '2027-01-01T00:00+01:00' })],
    [true, { contentNegotiation: { defaultContentType: 'text/csv; charset=utf-8' } }],
    [false, { caseSensitve: true }],
    [false, { caseSensitive: [] }],
    [false, { maxUrlLength: 0 }],
    [false, { maxUrlLength: 1.5 }],
    [false, { contextPath: true }],
    [false, { suffixPatternMatch: ['a/b'] }],
    [false, { profiles: ['!prod'] }],
    [false, { prefixes: { '/api': true } }],
    [false, { versioning: { from: [] } }],
    [false, { versioning: { from: { header: 'V', query: 'v' } } }],
    [false, { versioning: { from: { segment: -1 } } }],
    [false, { versioning: { ...FROM, default: 'one' } }],
    [false, { versioning: { ...FROM, supported: [] } }],
    [true, { versioning: { ...FROM, format: 'semver', supported: ['2.0.0-rc.1', 'v1beta1'] } }],
    [true, { versioning: { ...FROM, format: 'date', default: '2024-09-30.acacia', report: true } }],
    [true, { versioning: { from: { mediaType: 'application/vnd.acme.v{version}+json' } } }],
    [true, { variableTypes: { sku: '[A-Z]{3}' } }],
    [false, { versioning: { from: { mediaType: 'application/json' } } }],
    [false, { variableTypes: { 'a b': '[A-Z]{3}' } }],
    [false, { versioning: { ...FROM, format: 'roman' } }],
    [false, deprecation({})],
    [false, deprecation({ since: '01/02/2026' })],
    [false, deprecation({ since: '2026-01-01T12:00' })],
    [false, { contentNegotiation: { mediaTypes: { csv: 'csv' } } }],
    [false, { contentNegotiation: { mediaTypes: { 'a b': 'text/csv' } } }],
    [false, { contentNegotiation: { parameterName: ' ' } }],
    [true, { versioning: { ...FROM, supported: [1, 2], aliases: { stable: 1, next: 'latest' } } }],
    [true, { versioning: { ...FROM, supported: [1, 3], between: 'earlier', allRoutes: true } }],
    [true, { linkPrefix: '/shop', versioning: { ...FROM, echo: 'API-Version' } }],
    [true, deprecation({ sunset: '2027-01-01', enforce: true, successor: '/v2' })],
    [false, deprecation({ sunset: '2027-01-01', enforce: 'soon' })],
    [false, { versioning: { ...FROM, aliases: { stable: 'one' } } }],
    [false, { versioning: { ...FROM, between: 'later' } }],
    [false, { linkPrefix: true }],
    [false, { interceptors: [{ path: '/admin/**' }] }],
    [false, { strategies: { auditors: [true] } }],
  ];
  for (const [valid, config] of verdicts) {
    it(`${valid ? 'takes' : 'refuses'} ${JSON.stringify(config)}, as loading does`, async () => {
      const loads = await load({ 'bestmatch.config.json': config }).then(Boolean, () => false);
      expect({ schema: validate(config), loads }).to.deep.equal({ schema: valid, loads: valid });
    });
  }
});
