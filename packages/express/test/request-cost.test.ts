/* These tests count calls and time nothing, so a busy machine cannot fail them. */
import { expect } from 'chai';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import { deny, onEachExpress, say } from './hosts';
import { answerOf, withServer } from './listeners';

const pass = (_req, _res, next) => next();

/**
 * The work that an app does for its second request: how often it runs a RegExp, which every layer
 * of Express does, and how many characters it gives to those and to `decodeURIComponent`.
 */
function workFor(app, target) {
  const { exec } = RegExp.prototype;
  const decode = decodeURIComponent;
  const work = { calls: 0, characters: 0 };
  const count = (text) => {
    work.calls++;
    work.characters += String(text).length;
    return text;
  };
  return withServer(async (ask) => {
    await ask(app, target);
    RegExp.prototype.exec = function (text) {
      const found = exec.call(this, text);
      // A sticky or global RegExp goes on from where it was, and does not read the whole text.
      count(this.sticky || (this.global && found) ? (found?.[0] ?? '') : text);
      return found;
    };
    globalThis.decodeURIComponent = (text) => decode(count(text));
    try {
      const { status } = await ask(app, target);
      return { ...work, status };
    } finally {
      RegExp.prototype.exec = exec;
      globalThis.decodeURIComponent = decode;
    }
  });
}

onEachExpress('The work for one request', (express) => {
  const ROOTS = {
    'a replaced app': (options) => replaceRouter(express(), options),
    'a plain app': () => express(),
  };

  /** Routers on one prefix, each behind a guard. The last has the route `/api/last/:id`. */
  function build(root, options, mounts, condition) {
    const app = root(options);
    // A RegExp may mind case, and then the app has to be walked for `/API`.
    const guarded = condition ? '/private' : /^\/private/;
    for (let i = 1; i <= mounts; i++) {
      const api = router(options).use(express.Router().use(guarded, deny));
      api.get(i === mounts ? '/last/:id' : `/r${i}/:id`, say('found'));
      if (condition) api.get({ path: '/last/:id', conditions: condition }, deny);
      app.use('/api', pass, api);
    }
    return app;
  }

  const REQUESTS = [
    [{}, '/api/last/1', 200],
    [{}, '/api/l%61st/1;x', 200],
    [{}, '/api/last/%61', 200],
    [{}, '/api/%61;', 404],
    [expressDefaults, '/API/LAST/1/', 200],
    [expressDefaults, '/api/last/1;jsessionid=2', 200],
  ];

  for (const [name, root] of Object.entries(ROOTS)) {
    for (const [options, target, status] of REQUESTS) {
      it(`grows in step with the mounts of ${name}, for ${target}`, async () => {
        const few = await workFor(build(root, options, 8), target);
        const many = await workFor(build(root, options, 80), target);
        expect([few.status, many.status]).to.deep.equal([status, status]);
        expect(many.calls).to.be.within(few.calls, few.calls * 12);
      });
    }

    for (const piece of ['/%61', '%61', ';a', '/', '/A']) {
      it(`grows in step with a URL that repeats ${piece}, in ${name}`, async () => {
        const app = build(root, {}, 8).use(router().get('/api/**', say('any')));
        const short = await workFor(app, `/api/x${piece.repeat(300)}`);
        const long = await workFor(app, `/api/x${piece.repeat(3000)}`);
        expect(long.status).to.equal(short.status).and.be.below(500);
        expect(long.characters).to.be.within(short.characters, short.characters * 12);
      });
    }

    const timesAsked = async (target) => {
      let asked = 0;
      const never = { kind: 'never', match: () => (asked++, false) };
      expect(await answerOf(build(root, expressDefaults, 20, never), target)).to.equal('found');
      return asked / 20;
    };

    it(`has no walk of ${name} for a URL that Express itself takes`, async () => {
      for (const target of ['/api/last/1', '/API/Last/1', '/api/last/1/']) {
        expect(await timesAsked(target), target).to.be.at.most(1);
      }
    });

    it(`has at most two walks of ${name} for a URL that must change`, async () => {
      for (const target of ['/api/l%61st/1', '/api/last/1;jsessionid=2']) {
        expect(await timesAsked(target), target).to.be.at.most(3);
      }
    });
  }
});

onEachExpress('Deep nesting', (express) => {
  const LEVELS = {
    'our routers': () => router(expressDefaults),
    'routers of both kinds': (level) => (level % 2 ? express.Router() : router(expressDefaults)),
    'replaced apps': () => replaceRouter(express(), expressDefaults),
  };

  for (const [name, create] of Object.entries(LEVELS)) {
    for (const depth of [2, 20, 98]) {
      it(`of ${name}, ${depth} deep, changes no answer`, async () => {
        let inner = router(expressDefaults).get('/open', say('open')).get('/shut', say('secret'));
        for (let level = 0; level < depth; level++) inner = create(level).use('/n', inner);
        const base = '/n'.repeat(depth);
        let passes = 0;
        const app = express().use((_req, _res, next) => next(void passes++));
        app.use(`${base}/shut`, deny).use(inner);

        for (const [rest, expected] of Object.entries({
          '/open': 'open',
          '/OPEN/': 'open',
          '/%6Fpen;jsessionid=1': 'open',
          '/shut': 401,
          '/%73hut': 401,
          '/%6Eothing': 404,
        })) {
          passes = 0;
          expect(await answerOf(app, base + rest), rest).to.equal(expected);
          expect(passes, rest).to.be.at.most(rest.includes('%') ? 2 : 1);
        }
      });
    }
  }
});
