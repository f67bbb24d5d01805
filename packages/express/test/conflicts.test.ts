import { spawnSync } from 'node:child_process';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import express from 'express';
import { expressDefaults, router } from 'bestmatch/express';
import { deny, mark } from './hosts';
import { warningsFrom } from './warnings';

const auth = mark('auth');

describe('onConflict in Express', () => {
  const rest = { path: '/admin/users', tags: 'rest' };
  const prefixed = (options) => router({ prefixes: { '/api': 'rest' }, ...options });
  const versioned = () => router({ versioning: { from: { variable: 'version' } } });
  const versionedAdmin = { path: '/{version}/admin', version: '1+' };

  const reported = {
    'a prefix that moves a route from under use()': [
      () => prefixed({ contextPath: '/c' }).use('/admin', auth).get(rest, deny),
      /'\/api' moves GET '\/c\/api\/admin\/users'.* from under use\('\/c\/admin'\)/,
    ],
    'a prefix that moves a route from under all()': [
      () => prefixed().all('/admin/*rest', auth).get(rest, deny),
      /from under all\('\/admin\/\*rest'\)/,
    ],
    'a prefix that moves a route from under an open route': [
      () => prefixed().get('/admin/**', auth).get(rest, deny),
      /from under GET '\/admin\/\*\*'/,
    ],
    'an open route that passes on and is outranked': [
      () => router().get('/admin/**', auth).get('/admin/{id:\\d+}', deny).get('/admin/b', deny),
      /GET '\/admin\/\*\*' at .*conflicts.test.ts:\d+ looks like a guard.* and 1 more/,
    ],
    'a RegExp route that passes on and is outranked': [
      () =>
        router()
          .get(/^\/admin/, auth)
          .get('/admin/a', deny),
      /looks like a guard/,
    ],
    'an open route that is outranked by a condition': [
      () => router().get('/a/**', auth).get({ path: '/a/**', query: 'x' }, deny),
      /looks like a guard/,
    ],
    ...Object.fromEntries(
      ['/admin/:page', '/admin{/:page}', '/:area/users', '/admin/*rest'].map((path) => [
        `a route on ${path} that may pass on and is outranked`,
        [
          () => router(expressDefaults).get(path, auth).get('/admin/users', deny),
          /looks like a guard.*as for GET \/admin\/users/,
        ],
      ]),
    ),
    'an outranked route whose handler declares no parameters': [
      () =>
        router()
          .get('/a/:x', (...args) => auth(...args))
          .get('/a/b', deny),
      /looks like a guard/,
    ],
    'an open guard in a wrapper': [
      () =>
        router({ onConflict: 'throw' })
          .get('/a/**', (...args) => auth(...args))
          .get('/a/b', deny),
      /looks like a guard/,
    ],
    'a guard that a RegExp outranks': [
      () =>
        router({ ...expressDefaults, onConflict: 'throw' })
          .post('/admin/{*rest}', auth)
          .post(/^\/admin\/users\/(\d+)$/, deny),
      /looks like a guard.*as for POST \/admin\/users\/1/,
    ],
    'a guard whose regex overlaps that of a route in part': [
      () =>
        router({ onConflict: 'throw' })
          .get('/{area:admin-.+}/**', auth)
          .get('/{team:.+-eu}/keys', deny),
      /as for GET \/admin-eu\/keys/,
    ],
    'a guard that an alias of its version gets past': [
      () =>
        router({ versioning: { from: { variable: 'version' }, aliases: { stable: '1' } } })
          .use('/{v:v?1(?:\\.0)?}/admin', auth)
          .get(versionedAdmin, deny),
      /does not cover .*as in \/stable\/admin/,
    ],
    'a guard on one spelling of a version': [
      () => versioned().use('/v1/admin', auth).get(versionedAdmin, deny),
      /use\('\/v1\/admin'\) does not cover .*as in \/1\/admin/,
    ],
    "the app's guard on one spelling of a version": [
      () => express().use('/v1/admin', auth).use(versioned().get(versionedAdmin, deny)),
      /the app's middleware.* does not cover .*as in \/1\/admin/,
    ],
    'braces that Express reads as an optional word': [
      () => router(expressDefaults).get('/users/{id}', deny),
      /optional part.*Write ':id'/,
    ],
    'a route that no request can reach': [
      () => router().get({ path: '/**', order: -1 }, deny).get('/a', deny),
      /'\/a'/,
    ],
  };
  for (const [what, [build, message]] of Object.entries(reported)) {
    it(`warns of ${what}`, async () => {
      const warnings = await warningsFrom(build);
      expect(warnings).to.have.lengthOf(1);
      expect(warnings[0]).to.match(message);
    });
  }

  const quiet = {
    'a guard that covers the prefix too': () =>
      prefixed().use(['/admin', '/api/admin'], auth).get(rest, deny),
    "a group's guard": () => prefixed().group('/admin').use('/', auth).get(rest, deny),
    'middleware that was added after the route': () =>
      prefixed().get(rest, deny).use('/admin', auth),
    'an open route that answers': () => router().get('/a/**', deny).get('/a/b', deny),
    'an open route that was added last': () => router().get('/a/b', deny).get('/a/**', auth),
    'an open route for another method': () => router().put('/a/**', auth).get('/a/b', deny),
    'an open route that outranks the later one': () =>
      router().get('/a/**', auth).get({ path: '/**', query: 'x' }, deny),
    'an outranked route that answers': () => router().get('/a/:x', deny).get('/a/b', deny),
    'a guard on every spelling of a version': () =>
      versioned().use('/:version/admin', auth).get(versionedAdmin, deny),
    'a guard on another host': () =>
      router()
        .get({ path: '/a/**', host: 'a.test' }, auth)
        .get({ path: '/a/b', host: 'b.test' }, deny),
    'a RegExp that shares no path with the guard': () =>
      router()
        .get('/a/**', auth)
        .get(/^\/b\/\d+$/, deny),
    'a route with ignoreConflicts': () =>
      router().get('/a/**', auth).get({ path: '/a/b', ignoreConflicts: true }, deny),
    'a guard with ignoreConflicts': () =>
      router().get({ path: '/a/**', ignoreConflicts: true }, auth).get('/a/b', deny),
    'a chain of routes on one path': () => router().get('/a', auth).get('/a', deny),
    "anything under 'ignore'": () =>
      router({ onConflict: 'ignore' }).get('/a/**', auth).get('/a/b', deny),
  };
  for (const [what, build] of Object.entries(quiet)) {
    it(`says nothing of ${what}`, async () => expect(await warningsFrom(build)).to.deep.equal([]));
  }

  it('says each thing once, though routes are added later', async () => {
    const warnings = await warningsFrom(async () => {
      const api = router().get('/a/**', auth).get('/a/b', deny);
      await nextTurn();
      api.get('/c', deny);
    });
    expect(warnings).to.have.lengthOf(1);
  });

  function run(code) {
    const script = `
      const { router } = require('bestmatch/express');
      const api = router({ onConflict: 'throw' });
      const conflict = () => api.get('/a/**', (req, res, next) => next()).get('/a/b', () => {});
      const server = require('express')().use(api).listen(0, '127.0.0.1', async () => {
        const get = (path) => fetch('http://127.0.0.1:' + server.address().port + path);
        console.log((await get('/first')).status, (await get('/first')).status);
        process.exit();
      });
      ${code}`;
    return spawnSync(process.execPath, ['-r', 'tsx/cjs', '-e', script], { encoding: 'utf8' });
  }

  it("ends the process under 'throw', before it serves a request", () => {
    const { status, stdout, stderr } = run('conflict()');
    expect([status, stdout]).to.deep.equal([1, '']);
    expect(stderr).to.include('BESTMATCH_CONFLICT').and.include('looks like a guard');
  });

  it("only warns under 'throw' once the process is serving", () => {
    const { status, stdout, stderr } = run(
      `api.get('/first', (req, res) => res.end(void conflict()))`,
    );
    expect([status, stdout.replace(/\D+/g, ' ')]).to.deep.equal([0, '200 200 ']);
    expect(stderr).to.include('BestmatchWarning').and.include('looks like a guard');
  });
});
