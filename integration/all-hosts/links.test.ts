import { expect } from 'chai';
import { describeOnEachFramework } from './apps';

const fromHeader = (request) => request.headers['x-forwarded-prefix'];
const PET = { path: '/pets/{id}', mapping: { name: 'pet' } };
const LINK = { path: '/link', reply: (request) => request.urlFor('pet', { id: 7 }) };
const REDIRECTS = { trailingSlashMatch: 'redirect' };

describeOnEachFramework('links', (serve) => {
  const linkAndRedirect = async (send, headers) => [
    (await send('/link', { headers })).body,
    (await send('/pets/7/?a=1', { headers })).headers.location,
  ];

  it('and redirects start with linkPrefix', () =>
    serve(
      { options: { ...REDIRECTS, linkPrefix: '/shop/' }, routes: [PET, LINK] },
      async (send) => {
        expect(await linkAndRedirect(send)).to.eql(['/shop/pets/7', '/shop/pets/7?a=1']);
      },
    ));

  it('take the prefix from a function, unless its value could lead off the site', () => {
    const options = { ...REDIRECTS, linkPrefix: fromHeader };
    return serve({ options, routes: [PET, LINK] }, async (send) => {
      for (const [value, prefix] of [
        ['/eu/shop', '/eu/shop'],
        ['/a"<b>', '/a%22%3Cb%3E'],
        [undefined, ''],
        ['/', ''],
        ['https://other.example', ''],
        ['other.example', ''],
        ['//other.example', ''],
        ['/\\other.example', ''],
        ['/\t/other.example', ''],
        ['/a/..', ''],
        ['/%2E%2e', ''],
        ['/a?b=', ''],
        ['/a#', ''],
      ]) {
        const headers = value === undefined ? {} : { 'x-forwarded-prefix': value };
        expect(await linkAndRedirect(send, headers), value).to.eql([
          `${prefix}/pets/7`,
          `${prefix}/pets/7?a=1`,
        ]);
      }
    });
  });

  it("in a mounted router have the app's linkPrefix, then the mount", () => {
    const mount = { path: '/api', options: REDIRECTS };
    const routes = [PET, LINK].map((route) => ({ ...route, mount }));
    return serve({ options: { ...REDIRECTS, linkPrefix: '/shop' }, routes }, async (send) => {
      expect((await send('/api/link')).body).to.equal('/shop/api/pets/7');
      expect((await send('/api/pets/7/')).headers.location).to.equal('/shop/api/pets/7');
    });
  });

  it('reach a name in another part of the app', () => {
    const routes = [
      { ...LINK, mount: { path: '/owners' } },
      { ...PET, mount: { path: '/clinic' } },
    ];
    return serve({ routes }, async (send) => {
      expect((await send('/owners/link')).body).to.equal('/clinic/pets/7');
    });
  });

  it('are built by a urlFor that has been taken off the request', () => {
    const link = { path: '/link', reply: ({ urlFor }) => urlFor('pet', { id: 7 }) };
    return serve({ options: { linkPrefix: '/shop' }, routes: [PET, link] }, async (send) => {
      expect((await send('/link')).body).to.equal('/shop/pets/7');
    });
  });

  for (const [from, front, url, own, other] of [
    [{ variable: 'rev' }, '/{rev}', '/v2/link', '/v2/pets/7', '/v3/pets/7'],
    [{ query: 'rev' }, '', '/link?rev=2', '/pets/7?rev=2', '/pets/7?rev=3'],
  ]) {
    it(`stay in the version of ${url}, unless they are given another`, () => {
      const reply = (request) => [
        request.urlFor('pet', { id: 7 }),
        from.query
          ? request.urlFor('pet', { id: 7 }, { rev: '3' })
          : request.urlFor('pet', { id: 7, rev: 'v3' }),
      ];
      const routes = [
        { path: `${front}/pets/{id}`, mapping: { name: 'pet', version: '1+' } },
        { path: `${front}/link`, mapping: { version: '1+' }, reply },
      ];
      return serve({ options: { versioning: { from } }, routes }, async (send) => {
        expect((await send(url)).body).to.eql([own, other]);
      });
    });
  }
});

describeOnEachFramework('a redirect after a rewrite', (serve) => {
  const routes = [{ path: '/users' }];
  for (const [what, rewrite, url, location, linkPrefix] of [
    ['names the path that the client sent', /^\/api/, '/api/users/?a=1', '/api/users?a=1'],
    ['has linkPrefix in front', /^\/api/, '/api/users/', '/shop/api/users', '/shop'],
    ['stays on the site', /^\/\/[^/]+/, '//other.example/users/', '/other.example/users'],
  ]) {
    it(what, () => {
      const options = { ...REDIRECTS, linkPrefix };
      return serve(
        { options, routes, rewrite: (sent) => sent.replace(rewrite, '') },
        async (send) => {
          const { status, headers } = await send(url);
          expect([status, headers.location]).to.eql([308, location]);
        },
      );
    });
  }

  it('does not lead back to itself if only the rewrite added the slash', () => {
    const rewrite = (sent) => sent.replace('/people', '/users/');
    return serve({ options: REDIRECTS, routes, rewrite }, async (send) => {
      expect((await send('/people')).headers.location).to.equal('/users');
    });
  });
});
