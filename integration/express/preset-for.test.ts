/*
 * Each drawn app is built twice, under `presetFor` and in plain Express. Every function must run in
 * the same order and see the same, and the answers must be equal. The one exception is overtaking.
 */
import { expect } from 'chai';
import fc from 'fast-check';
import { presetFor, replaceRouter, router } from 'bestmatch/express';
import { runs } from '../support/runs';
import { onEachExpress } from '../../packages/express/test/hosts';
import { withServer } from '../../packages/express/test/listeners';
import { anyApps, build } from './drawn/any-apps';
import { appWith, plainKit } from './drawn/app';
import { overtakings } from './drawn/overtaking';

function viewOf(id, req, error) {
  const { method, url, baseUrl, path, originalUrl, params, route, app } = req;
  const view = { method, url, baseUrl, path, originalUrl, params, error: error?.message };
  const rest = { route: route && String(route.path), mountpath: String(app.mountpath) };
  const hasPrototype = Object.getPrototypeOf(params) !== null;
  const show = (_key, value) => (value === undefined ? null : value);
  return `${id} ${JSON.stringify({ ...view, ...rest, hasPrototype }, show)}`;
}

/** Builds an app, and gives a function that lists all that happens for a request. */
function observe(ask, drawn, kit) {
  let lines;
  const app = build(drawn, kit, (...seen) => lines.push(viewOf(...seen)));
  return async (request) => {
    lines = [];
    const { status, headers, text } = await ask(app, request);
    // An error page goes on with a stack trace.
    const body = text?.replace(/^<!DOCTYPE.*?<pre>(.*?)<.*/s, '$1');
    return [...lines, `answer ${status}, Allow ${headers?.allow}, ${body}`];
  };
}

onEachExpress('Under presetFor', (express, version) => {
  const plain = plainKit(express);
  const ours = {
    ...plain,
    router: (options) => router({ ...presetFor(express), ...options, onConflict: 'ignore' }),
    app: (options) =>
      replaceRouter(appWith(express, options), { ...presetFor(express), onConflict: 'ignore' }),
  };

  /** Whether plain Express does what `got` lists, once some routes have been overtaken. */
  async function isOvertaking(ask, drawn, request, got, movesLeft = 4) {
    const ran = new Set(got.map((line) => line.split('#')[0]));
    const methods = [request.split(' ')[0].toLowerCase(), 'post'];
    for (const moved of movesLeft > 0 ? overtakings(express, drawn, { ran, methods }) : []) {
      if (String(await observe(ask, moved, plain)(request)) === String(got)) return true;
      if (await isOvertaking(ask, moved, request, got, movesLeft - 1)) return true;
    }
    return false;
  }

  it('every layer sees what it sees in plain Express, unless a dead route overtakes', async () => {
    const counts = { severalRan: 0, answered: 0, overtaken: 0 };
    const settings = runs(120);

    const holds = (ask) => async (drawn) => {
      const [inOurs, inPlain] = [ours, plain].map((kit) => observe(ask, drawn, kit));
      for (const request of drawn.requests) {
        const [got, expected] = [await inOurs(request), await inPlain(request)];
        if (got.length > 2) counts.severalRan++;
        if (got.at(-1).startsWith('answer 200')) counts.answered++;
        if (String(got) === String(expected)) continue;
        const lines = [`For ${request}, bestmatch did`, ...got, 'Express does', ...expected];
        if (!(await isOvertaking(ask, drawn, request, got))) expect.fail(lines.join('\n  '));
        counts.overtaken++;
      }
    };
    await withServer((ask) =>
      fc.assert(fc.asyncProperty(anyApps(express, version), holds(ask)), settings),
    );
    expect(Math.min(counts.severalRan, counts.answered)).to.be.above(settings.numRuns / 2);
    expect(counts.overtaken).to.be.at.least(Math.floor(settings.numRuns / 500));
  }).timeout(0);
});
