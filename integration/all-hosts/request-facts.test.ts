import { expect } from 'chai';
import { describeOnEachFramework } from './apps';

const versioning = { from: { header: 'X-API-Version' }, supported: ['1', '2'] };
const inVersion = (version) => ({ headers: { 'x-api-version': version } });

describeOnEachFramework('a request that has been answered', (serve, isExpress) => {
  const routes = [
    { path: '/pets', mapping: { version: '2+' } },
    { path: '/vets', mapping: { produces: 'application/json' }, mount: { path: '/clinic' } },
  ];
  const lastOf = async (finished) => {
    await new Promise(setImmediate);
    return finished.at(-1);
  };

  for (const onMismatch of ['error', 'respond', 'next']) {
    it(`has its routeMiss under onMismatch: '${onMismatch}'`, () => {
      const options = { versioning, onMismatch };
      return serve({ options, routes }, async (send, { finished }) => {
        for (const [url, request, miss] of [
          ['/nothing', {}, { status: 404, code: 'NOT_FOUND' }],
          ['/pets', { method: 'PUT', ...inVersion('2') }, { code: 'METHOD_NOT_ALLOWED' }],
          ['/pets', inVersion('1'), { code: 'VERSION_UNSUPPORTED', version: '1' }],
          ['/clinic/vets', { headers: { accept: 'text/csv' } }, { code: 'NOT_ACCEPTABLE' }],
        ]) {
          await send(url, request);
          const { routeMiss, routeMatch } = await lastOf(finished);
          expect(routeMiss, url).to.include({ matched: false, ...miss });
          expect(routeMatch, url).to.equal(undefined);
        }
      });
    });
  }

  it("has no routeMiss if a route took it, one of the framework's own included", () =>
    serve({ options: { versioning }, routes, native: ['/health'] }, async (send, { finished }) => {
      for (const url of ['/pets', '/clinic/vets', '/health']) {
        expect((await send(url, inVersion('2'))).status, url).to.equal(200);
        expect((await lastOf(finished)).routeMiss, url).to.equal(undefined);
      }
    }));

  it('has the fullPattern of its route, with the pattern of its mount', () => {
    const mount = { path: '/shops/{shop}' };
    const mounted = [{ path: '/pets/{id}', mount }, { path: '/', mount }, { path: '/vets/{id}' }];
    const front = isExpress ? '/shops/:shop' : '/shops/{shop}';
    return serve({ routes: mounted }, async (send, { finished }) => {
      for (const [url, fullPattern] of [
        ['/shops/a/pets/7', `${front}/pets/{id}`],
        ['/shops/a', front],
        ['/vets/7', '/vets/{id}'],
      ]) {
        await send(url);
        expect((await lastOf(finished)).routeMatch.fullPattern).to.equal(fullPattern);
      }
    });
  });
});

describeOnEachFramework('Vary', (serve) => {
  const routes = [{ path: '/cart', mapping: { host: 'a.example' } }, { path: '/about' }];
  const varyOf = async (send, url, headers) => (await send(url, { headers })).headers.vary;

  it('names X-Forwarded-Host behind a trusted proxy, on paths where the host counts', () =>
    serve({ routes, trustProxy: true }, async (send) => {
      for (const headers of [{ 'x-forwarded-host': 'a.example' }, { host: 'a.example' }, {}]) {
        expect(await varyOf(send, '/cart', headers)).to.equal('x-forwarded-host');
      }
      expect(await varyOf(send, '/about', {})).to.equal(undefined);
    }));

  it('does not name it where no proxy is trusted', () =>
    serve({ routes }, async (send) => {
      expect(await varyOf(send, '/cart', { host: 'a.example' })).to.equal(undefined);
    }));
});
