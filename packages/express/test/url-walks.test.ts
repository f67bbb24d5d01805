/* How much the decision about a URL walks and compares. These tests count, and time nothing. */
import { expect } from 'chai';
import { router } from 'bestmatch/express';
import { compareGuards } from '../src/canonical-url/guards';
import { NO_BASE } from '../src/request/fit';
import { registryOf } from '../src/routes/registry';
import { deny, onEachExpress, say } from './hosts';
import { answerOf } from './listeners';

const pass = (_req, _res, next) => next();
const LENIENT = { caseSensitive: false, trailingSlashMatch: true };

/** A custom condition that always holds. Each walk through its router asks it once more. */
function counter() {
  const condition = { kind: 'counted', asked: 0, match: () => ++condition.asked > 0 };
  return condition;
}

onEachExpress('The app is not walked', (express) => {
  for (const [target, options] of [
    ['/Pots/', {}],
    ['/pots/', { caseSensitive: true }],
    ['/Pots', { strict: true }],
  ]) {
    it(`for ${target}, beside a router with ${JSON.stringify(options)}`, async () => {
      const conditions = counter();
      const api = router(LENIENT).get({ path: '/pots', conditions }, say('ok'));
      const app = express().use(express.Router(options).get('/other', deny), api);
      expect([await answerOf(app, target), conditions.asked]).to.deep.equal(['ok', 1]);
    });
  }

  it('when a request leaves a router under a URL that middleware gave it', async () => {
    const conditions = counter();
    const rewrite = (req, _res, next) => next(void (req.url = '/pans'));
    const app = express().use(router().get('/pots', rewrite).get('/pans', pass));
    app.use(router().get({ path: '/pans', conditions }, say('ok')));
    expect([await answerOf(app, '/%70ots'), conditions.asked]).to.deep.equal(['ok', 1]);
  });
});

onEachExpress('The comparison of two walks', (express) => {
  /**
   * Runs `use` in the middle of a request to an app that has `api`. It gets a function that
   * compares two paths up to the middleware of `api` at an index.
   */
  async function comparing(api, use, ...others) {
    const registry = registryOf(api);
    let found;
    const inspect = (req, res) => {
      found = use((index, current = '/Pots', wanted = '/pots') => {
        const position = registry.middleware[index]?.position ?? Infinity;
        return compareGuards(req, { registry, base: NO_BASE, position }, current, wanted);
      });
      res.end();
    };
    await answerOf(express().use(inspect, api, ...others), '/');
    return found;
  }

  /** Each step that is compared is added to a set. */
  function stepsComparedBy(action) {
    const { add } = Set.prototype;
    let count = 0;
    Set.prototype.add = function (value) {
      count++;
      return add.call(this, value);
    };
    try {
      action();
    } finally {
      Set.prototype.add = add;
    }
    return count;
  }

  it('does not count a guard behind the place as missed, though it has been past it', async () => {
    const api = router(LENIENT).use(/^\/pots/, deny);
    const verdicts = await comparing(api, (upTo) => [upTo(0), upTo(1), upTo(0)]);
    expect(verdicts).to.deep.equal(['agree', 'disagree', 'agree']);
  });

  it('does not count a guard behind the place as met, though it has been past it', async () => {
    const guard = express.Router().use(deny);
    const api = router(LENIENT)
      .use(/^\/pots/, guard)
      .use(/^\/Pots/, guard);
    expect(await comparing(api, (upTo) => [upTo(2), upTo(1)])).to.deep.equal(['agree', 'disagree']);
  });

  it("gives 'unknown' behind a router that is mounted inside itself", async () => {
    const circle = express.Router();
    const api = router(LENIENT)
      .use(/^\/other/, deny)
      .use(circle.use(circle));
    expect(await comparing(api, (upTo) => upTo(2))).to.equal('unknown');
  });

  it('is not needed to add a final slash, where no layer tells that apart', async () => {
    const conditions = counter();
    const api = router(LENIENT).get({ path: '/pots', conditions }, deny);
    const strictOnCase = express.Router({ caseSensitive: true }).get('/other', deny);
    const verdict = await comparing(api, (upTo) => upTo(0, '/pots', '/pots/'), strictOnCase);
    expect([verdict, conditions.asked]).to.deep.equal(['agree', 0]);
  });

  it('goes on from where it stopped', async () => {
    const api = router(LENIENT)
      .use(Array(10).fill(pass))
      .use(/^\/other/, deny);
    const counts = await comparing(api, (upTo) => {
      upTo(5);
      return [5, 6, 9].map((index) => stepsComparedBy(() => upTo(index)));
    });
    expect(counts).to.deep.equal([0, 1, 3]);
  });
});
