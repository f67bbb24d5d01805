import { Readable } from 'node:stream';
import { expect } from 'chai';
import { router } from 'bestmatch/express';
import { ask, mark, onEachExpress, say } from './hosts';

onEachExpress('The response to a route that produces text/csv', (express) => {
  const mapping = { path: '/a', produces: 'text/csv' };
  const cases = [
    ['a string', (res) => res.send('a'), 'text/csv'],
    ['a buffer', (res) => res.send(Buffer.from('a')), 'text/csv'],
    ['a stream', (res) => Readable.from(['a']).pipe(res), 'text/csv'],
    ['text given to end()', (res) => res.status(201).end('a'), 'text/csv'],
    ['json()', (res) => res.json('a'), 'application/json'],
    ['an object', (res) => res.send({}), 'application/json'],
    ["the handler's own type", (res) => res.type('png').send('a'), 'image/png'],
    [
      'a type in writeHead()',
      (res) => res.writeHead(200, { 'content-type': 'a/b' }).end('a'),
      'a/b',
    ],
    ['an error status', (res) => res.status(404).send('a'), 'text/html'],
    ['an error status in writeHead()', (res) => res.writeHead(404).end('a'), undefined],
    ['no body', (res) => res.end(), undefined],
  ];
  for (const [what, answer, type] of cases) {
    it(`has the type ${type} for ${what}`, async () => {
      const api = router().get(mapping, (_req, res) => answer(res));
      const { headers } = await ask(express().use(api), '/a');
      expect(headers['content-type']?.split(';')[0]).to.equal(type);
    });
  }

  it('keeps its type and headers from whoever answers in its place', async () => {
    const versioning = { from: { header: 'V' }, deprecated: { 1: { since: '2026-01-01' } } };
    const build = (handler) =>
      express().use(router({ versioning }).get({ ...mapping, version: '1' }, handler), say('app'));
    expect((await ask(build(say('a')), '/a', { v: '1' })).headers).to.have.property('deprecation');

    for (const signal of [undefined, 'router']) {
      const { headers } = await ask(build(mark('a', signal)), '/a', { v: '1' });
      expect(headers['content-type']).to.match(/^text\/html/);
      expect(headers).not.to.have.property('deprecation');
      expect(headers.vary.toLowerCase()).to.equal('accept, v');
    }
  });

  it('keeps its type from error middleware', async () => {
    const api = router().get(mapping, mark('a', new Error()));
    api.use((_error, _req, res, _next) => res.send('sorry'));
    expect((await ask(express().use(api), '/a')).headers['content-type']).to.match(/^text\/html/);
  });

  it('is left alone if middleware has already sent it', async () => {
    const errors = [];
    const api = router().use((_req, res, next) => next(void res.send('early')));
    api.get(mapping, mark('a')).use((error, _req, _res, _next) => errors.push(error));
    const app = express().use(api, () => {});
    expect([(await ask(app, '/a')).text, errors]).to.deep.equal(['early', []]);
  });
});
