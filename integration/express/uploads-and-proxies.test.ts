import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { createProxyMiddleware } from 'http-proxy-middleware';
import multer from 'multer';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import { ask, deny, expectAnswers, onEachExpress } from '../../packages/express/test/hosts';

// A body can be read only once, so multer fails if a request passes it twice.
onEachExpress('An upload through multer', (express) => {
  const options = { suffixPatternMatch: ['json'] };
  const headers = { 'content-type': 'multipart/form-data; boundary=edge' };
  const body = [
    '--edge',
    'Content-Disposition: form-data; name="file"; filename="a.txt"',
    '',
    'the content',
    '--edge--',
  ].join('\r\n');

  const paths = ['/files', '/files/{owner}'];
  const show = (req, res) => res.json({ ...req.params, content: String(req.file.buffer) });
  const api = () => router(options).post(paths, show);
  const shapes = {
    'in front of the router': (upload) => express().use(upload).use('/api', api()),
    'on a path in front of the router': (upload) =>
      express().use('/api/files', upload).use('/api', api()),
    'inside the router': (upload) =>
      express().use('/api', router(options).use(upload).post(paths, show)),
    'on the route': (upload) => express().use('/api', router(options).post(paths, upload, show)),
    'in front of a sub-app': (upload) => express().use(upload).use('/api', express().use(api())),
    'in front of an express.Router() that holds the router': (upload) =>
      express().use(upload).use('/api', express.Router().use(api())),
    'in a replaced app': (upload) =>
      replaceRouter(express(), { ...options, contextPath: '/api' })
        .use(upload)
        .post(paths, show),
  };

  for (const [place, build] of Object.entries(shapes)) {
    it(`arrives in any spelling, with multer ${place}`, async () => {
      let runs = 0;
      const count = (_req, _res, next) => (runs++, next());
      const app = build([count, multer().single('file')]);
      // The plain one is first: inside an express.Router(), a request tells a router of its app.
      for (const [url, params] of [
        ['/api/files', {}],
        ['/api/files.json', {}],
        ['/api/files;jsessionid=1', {}],
        ['/api/%66iles', {}],
        ['/api/files/%7Eann', { owner: '~ann' }],
        ['/api/files/%7Eann.json;jsessionid=1', { owner: '~ann' }],
      ]) {
        runs = 0;
        const { status, text } = await ask(app, `POST ${url}`, headers, body);
        const expected = JSON.stringify({ ...params, content: 'the content' });
        expect({ status, text, runs }, url).to.eql({ status: 200, text: expected, runs: 1 });
      }
    });
  }
});

onEachExpress('A proxy under expressDefaults', (express) => {
  let upstream;
  before(async () => {
    upstream = createServer((req, res) => req.pipe(res.setHeader('x-url', req.url)));
    await once(upstream.listen(0, '127.0.0.1'), 'listening');
  });
  after(() => upstream.close());

  const proxy = () =>
    createProxyMiddleware({ target: `http://127.0.0.1:${upstream.address().port}` });

  const TAILS = [
    '/a',
    '/a/',
    '/Mixed/CASE',
    '/%7Eann/~bob',
    '/a%2Fb/a%2fb',
    '/caf%c3%a9/caf%C3%A9',
    '/%40scope%2Fname/@scope',
    '/a%20b+c',
    '/a;v=1/b;w',
    '/a.json?q=%7e+%41&q=;&',
  ];
  const replaced = () => replaceRouter(express(), expressDefaults);
  const mounted = (add) => express().use(add(router(expressDefaults)));
  const asMount = (target) => target.use('/up', proxy());
  const asRoute = (target) => target.post('/up/*rest', proxy());
  const asAll = (target) => target.all('/up/*rest', proxy());

  // As in Express, a mount takes its own path off and a route does not.
  for (const [place, build, keepsPrefix] of [
    ['mounted in a router', () => mounted(asMount), false],
    ['on a route', () => mounted(asRoute), true],
    ['on an all()', () => mounted(asAll), true],
    ['mounted in a replaced app', () => asMount(replaced()), false],
    ['on a route of a replaced app', () => asRoute(replaced()), true],
    [
      'behind a router whose route passes the request on',
      () => asMount(mounted((api) => api.post('/up/*rest', (_req, _res, next) => next()))),
      false,
    ],
  ]) {
    it(`passes on the URL to the byte, and the body, when it is ${place}`, async () => {
      const app = build();
      for (const prefix of ['/up', '/UP']) {
        for (const tail of TAILS) {
          const { headers, text } = await ask(app, `POST ${prefix}${tail}`, {}, 'body');
          expect([headers['x-url'], text]).to.eql([keepsPrefix ? prefix + tail : tail, 'body']);
        }
      }
    });
  }

  it('passes on an escaped letter plainly from a route, as its guards have seen it', async () => {
    const app = asRoute(replaced().use('/up/admin', deny));
    expect((await ask(app, 'POST /up/%61')).headers['x-url']).to.equal('/up/a');
    await expectAnswers(app, { 'POST /up/admin': 401, 'POST /up/%61dmin': 401 });
  });
});
