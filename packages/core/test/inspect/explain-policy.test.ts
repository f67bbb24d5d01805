import { expect } from 'chai';
import { tableOf } from '../support/tables';

describe('explain, for a route whose profile is inactive', () => {
  const suggestionsOf = (mappings, request, profiles = ['prod']) =>
    tableOf(mappings, { profiles }).explain({ url: '/reset', ...request }).suggestions;
  const reset = { method: 'GET', path: '/reset', profile: 'dev' };

  it('names the profile, and the options under which the route would win', () => {
    const [{ pattern, options, reason }] = suggestionsOf([reset]);
    expect([pattern, options]).to.eql(['/reset', { profiles: ['prod', 'dev'] }]);
    expect(reason).to.equal(
      "would match, but needs the profile 'dev', and the profiles are 'prod'",
    );
  });

  for (const [profile, options] of [
    ['!prod', { profiles: [] }],
    ['dev & eu', undefined],
  ]) {
    it(`gives ${JSON.stringify(options)} as the options for '${profile}'`, () => {
      expect(suggestionsOf([{ ...reset, profile }])[0].options).to.eql(options);
    });
  }

  for (const [title, other, count] of [
    ['names it when a catch-all wins', '/**', 1],
    ['names it when the answer is 405', { method: 'POST', path: '/reset' }, 1],
    ['is silent if it would lose anyway', { path: '/**', order: -1 }, 0],
    ['is silent if its twin for the active profile serves', { ...reset, profile: 'prod' }, 0],
  ]) {
    it(title, () => {
      expect(suggestionsOf([reset, other])).to.have.length(count);
      expect(suggestionsOf([other, reset])).to.have.length(count);
    });
  }
});

describe('explain, for a table with interceptors', () => {
  const handler = () => {};
  const interceptors = [
    { name: 'log', handler },
    { name: 'auth', path: '/admin/**', exclude: '/admin/login', handler },
    { name: 'scopes', when: ({ meta }) => 'scope' in meta, handler },
  ];
  const table = tableOf(['/admin/{page}', { path: '/pots', meta: { scope: 'read' } }], {
    interceptors,
  });

  for (const [url, names] of [
    ['/%61dmin/users', ['log', 'auth']],
    ['/admin/login', ['log']],
    ['/pots', ['log', 'scopes']],
    ['/nothing', []],
  ]) {
    it(`names [${names}] for ${url}`, () =>
      expect(table.explain({ url }).interceptors).to.eql(names));
  }
});
