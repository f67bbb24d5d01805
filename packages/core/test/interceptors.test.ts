import { adapterSettings, Engine } from '#core/adapter';
import { createRouteTable, parsePattern } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../integration/support/runs';
import { errorOf } from './support/tables';

const handler = () => {};

/** The plan of one interceptor for one route, which is in a table of its own below `mount`. */
function planFor(interceptor, pattern, { outer = {}, inner = outer, ...rest } = {}) {
  const mount = 'mount' in rest ? rest.mount : '';
  const { interceptors } = adapterSettings({
    ...outer,
    interceptors: [{ ...interceptor, handler }],
  });
  const engine = new Engine(adapterSettings(inner));
  return { engine, plan: interceptors.planFor(engine.add(pattern, 0), engine.settings, mount) };
}

const verdictOf = ({ steps: [step] }) =>
  step ? (step.dependsOnPath ? 'depends' : 'always') : 'never';

describe('the plan for a route', () => {
  const ADMIN = { path: '/admin/**', exclude: '/admin/login' };
  const IGNORES_CASE = { caseSensitive: false };
  for (const [interceptor, pattern, verdict, setting] of [
    [{}, '/**', 'always'],
    [ADMIN, '/admin', 'always'],
    [ADMIN, '/admin/users/{id}', 'always'],
    [ADMIN, '/admin/{id:int}', 'always'],
    [ADMIN, '/admin/login', 'never'],
    [ADMIN, '/shop/**', 'never'],
    [ADMIN, '/{id:int}/**', 'never'],
    [ADMIN, '/admin/{page}', 'depends'],
    [ADMIN, '/**/users', 'depends'],
    [ADMIN, ['/admin/users', '/users'], 'depends'],
    [ADMIN, '/Admin/users', 'never'],
    [ADMIN, '/Admin/users', 'always', { outer: IGNORES_CASE }],
    [ADMIN, '/Admin/users', 'always', { inner: IGNORES_CASE }],
    [ADMIN, '/Admin/Login', 'never', { outer: IGNORES_CASE }],
    [ADMIN, '/Admin/Login', 'always', { outer: IGNORES_CASE, inner: {} }],
    [ADMIN, '/{code:[A-Z]+}', 'depends', { outer: IGNORES_CASE, inner: {} }],
    [ADMIN, '/users', 'always', { mount: '/admin' }],
    [ADMIN, '/', 'always', { mount: '/admin' }],
    [ADMIN, '/login', 'never', { mount: '/admin' }],
    [ADMIN, '/**', 'never', { mount: '/shop' }],
    [ADMIN, '/users', 'depends', { mount: '/{section}' }],
    [ADMIN, '/users', 'depends', { mount: '/{section:word}' }],
    [ADMIN, '/users', 'depends', { mount: undefined }],
    [ADMIN, '/users', 'depends', { mount: '/{' }],
    [{ path: '/admin' }, '/admin/', 'never'],
    [{ path: '/admin' }, '/admin/', 'always', { outer: { trailingSlashMatch: true } }],
    [{ path: '/admin/' }, '/admin', 'always', { inner: { trailingSlashMatch: true } }],
    [{ path: '/admin' }, '/admin.json', 'always', { outer: { suffixPatternMatch: ['json'] } }],
    [{ exclude: '/a' }, '/a.json', 'always', { outer: { suffixPatternMatch: ['json'] } }],
    [{ path: '/users' }, '/pets', 'never', { outer: { suffixPatternMatch: true } }],
    [{ path: '/users.csv' }, '/users', 'depends', { inner: { suffixPatternMatch: true } }],
    [{ path: '/*.csv' }, '/{name}.json', 'never'],
    [{ path: '/admin/users' }, '/admin//users', 'depends'],
    [ADMIN, '/users', 'always', { mount: '/Admin' }],
    [{ exclude: '/files/{name}' }, '/files/{id}', 'never'],
    [{ exclude: '/files/{name}' }, '/files/*', 'depends'],
    [{ exclude: '/{id:int}' }, '/{n:int}', 'never'],
    [{ when: () => false }, '/**', 'never'],
  ]) {
    const shown = [interceptor, pattern, setting].map((value) => JSON.stringify(value) ?? '');
    it(`is '${verdict}' for ${shown.join(' ')}`, () => {
      expect(verdictOf(planFor(interceptor, pattern, setting).plan)).to.equal(verdict);
    });
  }

  for (const [what, pattern, setting, base, url, runs] of [
    ['ignores case in a literal', '/Admin/{page}', { outer: IGNORES_CASE }, '', '/admin/login', 0],
    ["ignores case in a mount's value", '/users', { mount: '/{a}' }, '/ADMIN', '/users', 1],
    ["cuts a mount's matrix content", '/users', { mount: '/{a}' }, '/admin;x', '/users', 1],
  ]) {
    it(`${what} when it selects for ${base}${url}`, () => {
      const { engine, plan } = planFor(ADMIN, pattern, setting);
      expect(plan.select(engine.match({ url }), base)).to.have.length(runs);
    });
  }

  it('selects for a plain path exactly what matching the patterns would', () => {
    const segment = fc.constantFrom(
      'a',
      'b',
      '7',
      '*',
      '**',
      '{}',
      '{:int}',
      'a*',
      '{:.*b}',
      '?b*',
      '?',
    );
    const pattern = fc
      .array(segment, { minLength: 1, maxLength: 3 })
      .map((all) => `/${all.map((text, i) => text.replace('{', `{v${i}`)).join('/')}`);
    const path = fc
      .array(fc.constantFrom('a', 'b', 'ab', '7'), { minLength: 1, maxLength: 4 })
      .map((values) => `/${values.join('/')}`);
    const verdicts = new Set();

    const check = (own, wanted, unwanted, urls) => {
      const { engine, plan } = planFor({ path: wanted, exclude: unwanted }, own);
      const fits = (source, url) => parsePattern(source).match(url) !== undefined;
      for (const url of urls) {
        const match = engine.match({ url });
        if (!match.matched) continue;
        const applies = fits(wanted, url) && !fits(unwanted, url);
        expect(plan.select(match), url).to.have.length(Number(applies));
        verdicts.add(verdictOf(plan));
      }
    };
    const urls = fc.array(path, { minLength: 30, maxLength: 30 });
    fc.assert(fc.property(pattern, pattern, pattern, urls, check), runs(500, 20261224));
    expect([...verdicts]).to.have.members(['always', 'never', 'depends']);
  });
});

describe('an interceptor', () => {
  it('is named as given, else after its function, else by its place', () => {
    function audit() {}
    const given = [{ name: 'auth', handler }, { handler: audit }, { handler }];
    const { list } = adapterSettings({ interceptors: given }).interceptors;
    expect(list.map(({ name }) => name)).to.eql(['auth', 'audit', '#3']);
  });

  for (const [interceptors, key, advice] of [
    [{ handler }, 'interceptors', "Write a list such as [{ path: '/admin/**'"],
    [[handler], 'interceptors.0', "Write an object such as { path: '/admin/**'"],
    [[{ handler }, { path: '/a' }], 'interceptors.1.handler', 'Write one function'],
    [[{ handler: [handler] }], 'interceptors.0.handler', 'Write one function'],
    [[{ handler, excludes: '/a' }], 'interceptors.0.excludes', "Did you mean 'exclude'?"],
    [[{ handler, name: 7 }], 'interceptors.0.name', "Write a string such as 'auth'"],
    [[{ handler, when: true }], 'interceptors.0.when', 'Write a function'],
    [[{ handler, when: async () => false }], 'interceptors.0.when', 'not async'],
    [[{ handler, path: [] }], 'interceptors.0.path', 'leave it out for any path'],
    [[{ handler, path: /^\/admin/ }], 'interceptors.0.path', "such as '/admin/**'"],
    [[{ handler, path: '!/login' }], 'interceptors.0.path', 'under exclude'],
    [[{ handler, path: '/admin**' }], 'interceptors.0.path', '** must be a whole segment'],
    [[{ handler, path: '/admin/*rest' }], 'interceptors.0.path', "write '/admin/**'"],
    [[{ handler, exclude: [''] }], 'interceptors.0.exclude', "such as '/admin/login'"],
    [[{ handler, exclude: '/{id' }], 'interceptors.0.exclude', 'Add a }'],
  ]) {
    it(`throws at once for a wrong ${key}, and says "${advice}"`, () => {
      const error = errorOf(() => createRouteTable({ interceptors }));
      expect(error.key).to.equal(key);
      expect(error.message).to.include(advice);
    });
  }
});

describe('linkPrefix', () => {
  for (const linkPrefix of ['shop', 'https://example.com/shop', '//example.com', '/a/../b', 7]) {
    it(`throws at once for ${linkPrefix}`, () => {
      const error = errorOf(() => createRouteTable({ linkPrefix }));
      expect(error).to.include({ code: 'BESTMATCH_INVALID_OPTION', key: 'linkPrefix' });
    });
  }
});
