import { expect } from 'chai';
import { get, hosts } from '../support/hosts';

const OPTIONS = {
  maxUrlLength: 80,
  trailingSlashMatch: 'redirect',
  versioning: { from: [{ query: 'v' }, { header: 'V' }], supported: ['1', '2', '3', '4'] },
};
const ROUTES = [
  get('/users/{id}'),
  get('/search', { query: 'q' }),
  get('/reports', { version: '2..3', produces: 'application/json' }),
  { mapping: { method: 'POST', path: '/uploads', consumes: 'text/csv' } },
];
const SERVED = ['2', '3'];
const upload = { method: 'POST', headers: { 'content-type': 'a/b' }, body: 'x' };

const MISSES = [
  ['/users/%2e%2e', {}, 400, 'Bad Request', 'BAD_PATH'],
  [`/users/${'x'.repeat(80)}`, {}, 414, 'URI Too Long', 'URL_TOO_LONG'],
  ['/users/7', { method: 'DELETE' }, 405, 'Method Not Allowed', 'METHOD_NOT_ALLOWED'],
  ['/uploads', upload, 415, 'Unsupported Media Type', 'UNSUPPORTED_MEDIA_TYPE'],
  ['/reports?v=2', { headers: { accept: 'a/b' } }, 406, 'Not Acceptable', 'NOT_ACCEPTABLE'],
  ['/search', {}, 400, 'Bad Request', 'QUERY_MISMATCH'],
  ['/reports', {}, 400, 'Bad Request', 'VERSION_MISSING', SERVED],
  ['/reports?v=x', {}, 400, 'Bad Request', 'VERSION_INVALID', SERVED],
  ['/reports?v=4', {}, 400, 'Bad Request', 'VERSION_UNSUPPORTED', SERVED],
  ['/reports?v=1', {}, 404, 'Not Found', 'VERSION_UNSUPPORTED', SERVED],
];

for (const [name, serve] of Object.entries(hosts)) {
  describe(`misses on ${name}`, () => {
    const responding = (test) => serve({ ...OPTIONS, onMismatch: 'respond' }, ROUTES, test);

    for (const [url, request, status, title, code, supportedVersions] of MISSES) {
      const shown = url.slice(0, 20);

      it(`answers ${shown} with problem details for ${code}, after middleware and with no error`, () =>
        responding(async (send, { errors }) => {
          const { body, headers, ...response } = await send(url, request);
          expect(response.status).to.equal(status);
          expect(headers['content-type']).to.match(/^application\/problem\+json/);
          const { detail, ...problem } = body;
          expect(problem).to.eql({
            title,
            status,
            code,
            ...(supportedVersions && { supportedVersions }),
          });
          expect(detail).to.match(/^[A-Z].*\.$/);
          expect([headers['x-middleware'], errors]).to.eql(['ran', []]);
        }));

      if (status === 404) continue;
      it(`raises an error with the code ${code} for ${shown}`, () =>
        serve(OPTIONS, ROUTES, async (send, { errors }) => {
          expect((await send(url, request)).status).to.equal(status);
          expect(errors.map((error) => [error.code, error.supportedVersions])).to.eql([
            [code, supportedVersions],
          ]);
        }));
    }

    it('answers a broken escape with BAD_PATH', () =>
      responding(async (send) => {
        const { status, text } = await send('/users/%ff');
        expect(status).to.equal(400);
        expect(text).to.contain('BAD_PATH');
      }));

    it("leaves an unknown path to the framework's own 404", () =>
      responding(async (send) => {
        const { status, headers } = await send('/nothing');
        expect(status).to.equal(404);
        expect(headers['content-type']).not.to.contain('problem');
      }));

    it('sends no body with a 204, a 308 or the answer to HEAD', () =>
      responding(async (send) => {
        for (const [url, method, status, headers] of [
          ['/users/7', 'OPTIONS', 204, { allow: 'GET, HEAD, OPTIONS' }],
          ['/users/7/', 'GET', 308, { location: '/users/7' }],
          ['/uploads', 'HEAD', 405, { allow: 'POST, OPTIONS' }],
        ]) {
          const response = await send(url, { method });
          expect([response.status, response.text]).to.eql([status, '']);
          expect(response.headers).to.include(headers);
        }
      }));

    it("keeps a request's text as text", () => {
      const format = { parse: (text) => text, compare: (a, b) => a.localeCompare(b) };
      const versioning = { from: [{ query: 'v' }, { header: 'V' }], format, report: true };
      const routes = [get('/a', { version: '版, 1+' })];
      return serve({ versioning, onMismatch: 'respond' }, routes, async (send) => {
        const v = encodeURIComponent('"}<b>\r\nset-cookie: a');
        const { status, headers, body } = await send(`/a?v=${v}`, { headers: { v: 'other' } });
        expect(status).to.equal(400);
        expect(body.detail).to.contain('"}<b>\\u000d\\u000aset-cookie: a');
        expect(headers).not.to.have.property('set-cookie');
        expect(headers).to.include({
          'x-content-type-options': 'nosniff',
          'api-supported-versions': '%E7%89%88%2C 1',
        });
      });
    });
  });
}
