/*
 * The rule for URLs, held by plain equality. Each drawn app is built twice, with bestmatch and in
 * plain Express. Whenever a handler runs, the URL that began its pass is sent to the plain app. That
 * must reach the same handler, and every middleware on the way must see the same in both.
 */
import { expect } from 'chai';
import fc from 'fast-check';
import * as bestmatch from 'bestmatch/express';
import { runs } from '../support/runs';
import { onEachExpress } from '../../packages/express/test/hosts';
import { withServer } from '../../packages/express/test/listeners';
import { guardedApps, isRanked, kitFor, listenersFor, twinKit } from './drawn/guarded-apps';

/** One line for what a function sees. A route's own handlers get `originalUrl` as it was sent. */
function viewOf(id, req, res) {
  if (id === 'listener') return `listener: url ${req.url}`;
  const flags = `flags ${Boolean(req.isPublic)} ${Boolean(res.locals.isPublic)}`;
  if (/^answer \d/.test(id)) return `${id}: ${flags}, body ${JSON.stringify(req.body)}`;
  const { url, baseUrl, path, originalUrl } = req;
  return `${id}: url ${url}, baseUrl ${baseUrl}, path ${path}, originalUrl ${originalUrl}, ${flags}`;
}

/** Builds an app, and gives a function that says what was seen in the pass that ended a request. */
function observe(ask, drawn, express, kit) {
  const first = drawn.listener === 'app' ? 'start' : 'listener';
  // A pass that has waited may go on after a later one, so each is known by its `req`.
  const passes = new WeakMap();
  let pass, count, onlyRoute;
  const note = (id, req, res) => {
    if (id === first) passes.set(req, { url: req.url, views: [], number: ++count, passedOn: [] });
    pass = passes.get(req);
    if (id.startsWith('passOn')) return pass.passedOn.push(id);
    pass.views.push(viewOf(id, req, res));
    pass.paths = [req.path, req.routeMatch?.canonicalPath];
  };
  const mayAnswer = (id) => onlyRoute === undefined || id === onlyRoute;
  const listeners = listenersFor(drawn, express, kit, note, mayAnswer);

  return async ({ url, headers, body }, route) => {
    [pass, count, onlyRoute] = [{ views: [] }, 0, route];
    const { status, text } = await ask(listeners, `POST ${url}`, headers, body);
    return { ...pass, status, route: status === 200 ? text : undefined };
  };
}

/**
 * Express's mount on `/api` leaves `http://host` of `http://host/api/`, and ours leaves the final
 * slash too. For such a target, `url` is compared without it.
 */
const withoutLoneSlash = (views) => views.join('\n').replace(/(url http:\/\/[^/]+)\/,/g, '$1,');

onEachExpress('In the pass that reaches a handler', (express, version) => {
  const { expressDefaults, presetFor } = bestmatch;
  const PRESETS = { defaults: {}, expressDefaults, presetFor: presetFor(express) };

  it('middleware sees what plain Express shows for the URL as sent or the canonical one', async () => {
    const counts = { asSent: 0, rewritten: 0, restarted: 0 };
    const settings = runs(200);

    const holds = (ask) => async (drawn) => {
      const options = { ...PRESETS[drawn.preset], ...drawn.options };
      const ours = observe(ask, drawn, express, kitFor(express, bestmatch, options));
      const [twin, lenientTwin] = [options, { caseSensitive: false }].map((each) =>
        observe(ask, drawn, express, twinKit(express, each)),
      );

      for (const request of drawn.requests) {
        const got = await ours(request);
        expect(got.status, `the status of ${request.url}`).to.be.a('number').below(500);
        if (got.route === undefined) continue;

        const isAsSent = got.url === request.url;
        counts[isAsSent ? 'asSent' : got.number > 1 ? 'restarted' : 'rewritten']++;
        if (!isAsSent && isRanked(drawn, got.route)) {
          // A guard's literal may give a value its case, and a listener that cuts the URL may keep
          // a final slash. Express allows both.
          const [shown, canonical] = got.paths.map((path) => path.toLowerCase().replace(/\/$/, ''));
          expect(shown, 'the path of a URL that changed').to.equal(canonical);
        }

        const shown = { ...request, url: got.url };
        let expected = await twin(shown, got.route);
        // A router that minds case lets its mounts take another, if a router behind them may.
        const hasRunMore = got.passedOn.length === 0 && got.views.length > expected.views.length;
        if (expected.route !== got.route || hasRunMore)
          expected = await lenientTwin(shown, got.route);
        // A mount of Express 5 turns `/api#a` into `/api/#a` for all that follows.
        if (version === 5 && !got.url.includes('/#') && /\/#/.test(expected.views)) continue;
        // A better route that has passed on may have stood behind more middleware.
        const views = got.passedOn.length > 0 ? withoutLater(got, expected) : got.views;
        if (withoutLoneSlash(views) !== withoutLoneSlash(expected.views)) {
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
