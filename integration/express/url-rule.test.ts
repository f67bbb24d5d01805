/*
 * The rule for URLs, held by plain equality. Each drawn app is built twice, with bestmatch and in
 * plain Express. Whenever a handler runs, the URL that began its pass is sent to the plain app. That
 * must reach the same handler, and every middleware on the way must see the same in both.
 */
import { expect } from 'chai';
import fc from 'fast-check';
import * as bestmatch from 'bestmatch/express';
import { onEachExpress } from '../../packages/express/test/hosts';
import { withServer } from '../../packages/express/test/listeners';
import { runs } from './drawn/app';
import { guardedApps, kitFor, listenersFor, twinKit } from './drawn/guarded-apps';

const PRESETS = { defaults: {}, expressDefaults: bestmatch.expressDefaults };

/** One line for what a function sees. A route's own handlers get `originalUrl` as it was sent. */
function viewOf(id, req, res) {
  if (id === 'listener') return `listener: url ${req.url}`;
  const flags = `flags ${Boolean(req.isPublic)} ${Boolean(res.locals.isPublic)}`;
  if (/^answer \d/.test(id)) return `${id}: ${flags}, body ${JSON.stringify(req.body)}`;
  const { url, baseUrl, path, originalUrl } = req;
  return `${id}: url ${url}, baseUrl ${baseUrl}, path ${path}, originalUrl ${originalUrl}, ${flags}`;
}

/** Builds an app, and gives a function that says what its functions saw in a request's last pass. */
function observe(ask, drawn, express, kit) {
  const first = drawn.listener === 'app' ? 'start' : 'listener';
  let pass, onlyRoute;
  const note = (id, req, res) => {
    if (id === first) pass = { url: req.url, views: [], count: pass.count + 1, passedOn: [] };
    if (id.startsWith('passOn')) return pass.passedOn.push(id);
    pass.views.push(viewOf(id, req, res));
    const canonicalPath = id.startsWith('answer') && req.routeMatch?.canonicalPath;
    if (canonicalPath) pass.paths = { shown: req.path, canonical: canonicalPath };
  };
  const mayAnswer = (id) => onlyRoute === undefined || id === onlyRoute;
  const listeners = listenersFor(drawn, express, kit, note, mayAnswer);

  return async ({ url, headers, body }, route) => {
    [pass, onlyRoute] = [{ views: [], count: 0 }, route];
    const { status, text } = await ask(listeners, `POST ${url}`, headers, body);
    return { ...pass, status, route: status === 200 ? text : undefined };
  };
}

onEachExpress('In the pass that reaches a handler', (express) => {
  it('middleware sees what plain Express shows for the URL as sent or the canonical one', async () => {
    const counts = { asSent: 0, rewritten: 0, restarted: 0 };
    const settings = runs(150);

    const holds = (ask) => async (drawn) => {
      const options = { ...PRESETS[drawn.preset], ...drawn.options };
      const ours = observe(ask, drawn, express, kitFor(express, bestmatch, options));
      const plain = observe(ask, drawn, express, twinKit(express, options));

      for (const request of drawn.requests) {
        const got = await ours(request);
        expect(got.status, `the status of ${request.url}`).to.be.a('number').below(500);
        if (got.route === undefined) continue;

        const isAsSent = got.url === request.url;
        counts[isAsSent ? 'asSent' : got.count > 1 ? 'restarted' : 'rewritten']++;
        if (!isAsSent && got.paths) {
          expect(got.paths.shown, 'the path of a URL that changed').to.equal(got.paths.canonical);
        }

        const expected = await plain({ ...request, url: got.url }, got.route);
        // A better route that has passed on may have stood behind more middleware.
        const views = got.passedOn.length > 0 ? withoutLater(got, expected) : got.views;
        if (views.join('\n') !== expected.views.join('\n')) {
          const lines = [`For ${request.url}, bestmatch showed`, ...got.views];
          lines.push(`For ${got.url}, Express shows`, ...expected.views);
          expect.fail(lines.join('\n  '));
        }
      }
    };
    await withServer((ask) =>
      fc.assert(fc.asyncProperty(guardedApps(Object.keys(PRESETS)), holds(ask)), settings),
    );
    for (const [kind, count] of Object.entries(counts)) {
      expect(count, kind).to.be.above(settings.numRuns / 20);
    }
  }).timeout(0);
});

/** The views up to where Express has reached the handler, which later flags do not change. */
function withoutLater(got, expected) {
  const last = expected.views.at(-1);
  if (got.views.length <= expected.views.length || !last.startsWith('answer')) return got.views;
  return [...got.views.slice(0, expected.views.length - 1), last];
}
