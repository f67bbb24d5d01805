import { expect } from 'chai';
import fc from 'fast-check';
import methodOverride from 'method-override';
import { replaceRouter, router } from 'bestmatch/express';
import { runs } from '../support/runs';
import { onEachExpress, serving } from '../../packages/express/test/hosts';
import { lenientOptions, respellings } from '../support/spellings';

/*
 * An app is drawn as a row of levels, each mounted in the one before, with the handler in the last.
 * The handler's path is two literals and then `/secret`, shared out among the levels.
 */

const OURS = ['ours', 'replaced app', 'group'];
const ROOTS = ['app', 'app', 'replaced app'];
const INNER = ['ours', 'ours', 'ours', 'native', 'app', 'replaced app', 'group'];

/** What may stand in a level, in front of the guard or after it. */
const BYSTANDERS = ['static', 'rewrite', 'override', 'passing route', 'passing router', 'fallback'];
const GUARDS = ['use', 'use', 'all', 'text', 'group', 'native router', 'our router'];

const levelOf = (kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    takesSegment: fc.boolean(),
    options: fc
      .tuple(lenientOptions, fc.boolean())
      .map(([one, preserveUrl]) => ({ ...one, preserveUrl })),
    bystander: fc.oneof(fc.constant(undefined), fc.constantFrom(...BYSTANDERS)),
    bystanderIsFirst: fc.boolean(),
  });

const literal = fc.constantFrom('admin', 'api', '@me', 'my docs', 'café', '~bob');

const shapes = fc
  .record({
    literals: fc.tuple(literal, literal),
    root: levelOf(ROOTS),
    inner: fc.array(levelOf(INNER), { minLength: 0, maxLength: 3 }),
    guard: fc.constantFrom(...GUARDS),
    guardLevel: fc.nat(3),
    guardDepth: fc.integer({ min: 1, max: 3 }),
    guardHasRawText: fc.constantFrom(false, false, false, true),
    isFussy: fc.boolean(),
  })
  .map(({ root, inner, guardLevel, guardHasRawText, ...shape }) => {
    let depth = 0;
    let outer;
    const levels = [{ ...root, takesSegment: false }, ...inner].map((drawn) => {
      const isInOurs = OURS.includes(outer?.kind);
      const kind = drawn.kind === 'group' && !isInOurs ? 'ours' : drawn.kind;
      const from = depth;
      if (drawn.takesSegment && depth < 2) depth++;
      const options = kind === 'group' ? outer.options : drawn.options;
      return (outer = { ...drawn, kind, options, from, depth, isInOurs });
    });
    const last = levels.at(-1);
    // Express reads `/café` as a path that no client sends, so only our routers can have it.
    const allOurs =
      OURS.includes(last.kind) && levels.every((one) => one.from === one.depth || one.isInOurs);
    const has = (name) => levels.some(({ bystander }) => bystander === name);
    return {
      ...shape,
      levels,
      guardLevel: guardLevel % levels.length,
      guardHasRawText: guardHasRawText && allOurs,
      method: has('override') ? 'delete' : 'get',
      has,
    };
  })
  .filter(({ levels }) => levels.some(({ kind }) => OURS.includes(kind)));

const pass = (_req, _res, next) => next();
const pathOf = (segments) => segments.map((segment) => `/${segment}`).join('');

function build(express, shape, isGuarded) {
  const { levels, literals, isFussy, method } = shape;
  const segments = [...literals, 'secret'];
  const ours = (options) => router({ ...options, onConflict: 'ignore' });
  const native = () => express.Router({ caseSensitive: isFussy, strict: isFussy });
  const app = () => express().set('case sensitive routing', isFussy).set('strict routing', isFussy);
  const spell = (isOurs, from, to) =>
    (isOurs ? String : encodeURI)(pathOf(segments.slice(from, to)));

  const guard = (req, res, next) => (req.headers.authorization ? next() : res.sendStatus(401));
  const addGuard = (on, { kind, depth, options }) => {
    const isOurs = OURS.includes(kind);
    const isRaw = isOurs || shape.guardHasRawText;
    const to = Math.max(shape.guardDepth, depth);
    // A guard in front of a rewrite has to know the old path too.
    const paths = (raw, end) => {
      const path = spell(raw, depth, end) || '/';
      return end === 3 ? [path, `${path}.html`] : path;
    };
    if (shape.guard === 'all') on.all(paths(isRaw, 3), guard);
    else if (shape.guard === 'native router') on.use(native().use(paths(false, to), guard));
    else if (shape.guard === 'our router') on.use(ours(options).use(paths(true, to), guard));
    else if (shape.guard === 'group' && isOurs)
      on.group({ host: '**' }).use(paths(true, to), guard);
    else if (shape.guard !== 'text') on.use(paths(isRaw, to), guard);
    else {
      const start = spell(false, 0, to).toLowerCase();
      const isCovered = (req) => (req.baseUrl + req.path).toLowerCase().startsWith(start);
      on.use((req, res, next) => (isCovered(req) ? guard(req, res, next) : next()));
    }
  };

  const addBystander = (on, { kind, depth, options, bystander }) => {
    const isOurs = OURS.includes(kind);
    if (bystander === 'static') on.use(express.static(__dirname));
    if (bystander === 'override') on.use(methodOverride('_method'));
    if (bystander === 'passing route') on[method](spell(isOurs, depth, 3), pass);
    if (bystander === 'passing router') on.use(ours(options)[method](spell(true, depth, 3), pass));
    if (bystander !== 'rewrite') return;
    on.use((req, _res, next) => next(void (req.url = req.url.replace('/secret.html', '/secret'))));
  };

  const fill = (on, index) => {
    const level = levels[index];
    const isOurs = OURS.includes(level.kind);
    on.use((_req, res, next) => next(void res.append('x-runs', String(index))));
    if (level.bystanderIsFirst) addBystander(on, level);
    if (isGuarded && index === shape.guardLevel) addGuard(on, level);
    if (!level.bystanderIsFirst) addBystander(on, level);

    const inner = levels[index + 1];
    const mount = inner && (spell(isOurs, inner.from, inner.depth) || '/');
    if (!inner) on[method](spell(isOurs, level.depth, 3), (_req, res) => res.send('secret'));
    else if (inner.kind === 'group') fill(on.group(mount === '/' ? {} : mount), index + 1);
    else on.use(mount, fill(create(inner), index + 1));
    if (level.bystander === 'fallback' && isOurs)
      on[method]('/**', (_req, res) => res.send('other'));
    return on;
  };
  const create = ({ kind, options }) => {
    if (kind === 'replaced app') return replaceRouter(app(), { ...options, onConflict: 'ignore' });
    return { ours, native, app }[kind](options);
  };
  return fill(create(levels[0]), 0);
}

/** Spellings with one change each, which seldom miss. */
function nearSpellings(path) {
  const escape = (character) => `%${character.charCodeAt(0).toString(16)}`;
  const [, first, second] = path.split('/');
  return [
    path.replace(/[@~]/, escape),
    path.replace(/(?<=\/)\w/, escape),
    path.replace('secret', '%73ecret'),
    path.replace(first, first.toUpperCase()),
    path.replace('secret', 'SECRET'),
    `/${first};x/${second}/secret`,
    `/${first}//${second}/secret`,
    `/${first}/${second}//secret`,
    ...['/', ';x', '.json', '.html', '#top'].map((ending) => path + ending),
    `${path.replace(/(?<=\/)\w/, escape)}.html`,
    `${path.replace(first, first.toUpperCase())}.html`,
  ];
}

/** The spellings that must arrive in one pass, unless the shape has a reason for two. */
function onePassSpellings({ levels, has, guard, guardLevel }, path) {
  const { kind, options, depth } = levels.at(-1);
  const hasNativeRoute = levels.some(
    (level, index) =>
      !OURS.includes(level.kind) &&
      (level.bystander === 'passing route' || (guard === 'all' && index === guardLevel)),
  );
  // An app in an `express.Router()` is not told of the sub-app around that, which stays hidden.
  const isHidden = /.,app,(?:.*,)?(?:native|ours|group),(?:replaced )?app/.test(
    levels.map((one) => one.kind).join(),
  );
  if (!OURS.includes(kind) || hasNativeRoute || isHidden) return [];
  return [
    options.suffixPatternMatch && !has('static') && `${path}.json`,
    options.removeSemicolonContent && `${path};a=1`,
    `${path};jsessionid=1`,
    path.includes('~', path.split('/', depth + 1).join('/').length) &&
      path.replace(/~(?!.*~)/, '%7E'),
  ].filter(Boolean);
}

onEachExpress('In an app of any shape', (express, version) => {
  const { seed, numRuns } = runs(60, version);

  it('no handler runs without its guard, what the guard admits arrives, and middleware runs once', async function () {
    this.timeout(1000 * numRuns);
    const seen = { respelt: 0, onePass: 0 };

    for (const [run, shape] of fc.sample(shapes, { seed, numRuns }).entries()) {
      const path = encodeURI(pathOf([...shape.literals, 'secret']));
      const onePass = onePassSpellings(shape, path);
      const drawn = fc.sample(respellings(path), { seed: seed + run, numRuns: 6 });
      const verb = shape.method.toUpperCase();
      const urls = [...new Set([path, ...onePass, ...nearSpellings(path), ...drawn])];
      const targets = urls.map((url) => `${verb} ${url}`);
      if (shape.has('override'))
        targets.push(...urls.slice(0, 14).map((url) => `POST ${url}?_method=DELETE`));
      const describe = (target) => `${target} in ${JSON.stringify(shape)}`;

      // What reaches the handler of an app with no guard shows what there is to guard.
      const open = [];
      await serving(build(express, shape, false), async (get) => {
        for (const target of targets) {
          const { status, text } = await get(target);
          expect(status, describe(target)).to.be.below(500);
          if (text === 'secret') open.push(target);
        }
      });
      for (const url of [path, ...onePass])
        expect(open, describe(url)).to.include(`${verb} ${url}`);
      seen.respelt += open.length - 1;

      await serving(build(express, shape, true), async (get) => {
        for (const target of open) {
          if (!isOpenInExpress(shape, target, version)) {
            expect((await get(target)).text, describe(target)).not.to.equal('secret');
          }
          const { status, text, headers } = await get(target, { authorization: 'yes' });
          if (text !== 'secret' && mayBeRefused(shape, target, status)) continue;
          expect(`${status} ${text.slice(0, 6)}`, describe(target)).to.equal('200 secret');

          const runs = headers['x-runs'].split(', ');
          const most = Math.max(...runs.map((one) => runs.filter((other) => other === one).length));
          const isOnePass = [path, ...onePass].includes(target.split(' ')[1]);
          expect(most, describe(target)).to.be.at.most(isOnePass ? 1 : 2);
          if (isOnePass) seen.onePass++;
        }
      });
    }
    expect(seen.respelt).to.be.above(numRuns * 3);
    expect(seen.onePass).to.be.above(numRuns * 1.5);
  });
});

/** Express 4's own mounts swallow a second slash, so its own guards miss its own routes. */
function isOpenInExpress({ levels }, target, version) {
  return version === 4 && /[^:]\/\//.test(target) && !OURS.includes(levels.at(-1).kind);
}

/** The cases in which the manual says that a request is refused, whatever a guard would say. */
function mayBeRefused({ guard, guardHasRawText, literals, has }, target, status) {
  const plain = encodeURI(pathOf([...literals, 'secret']));
  const isChanged = target.startsWith('POST') || (has('rewrite') && target.includes('.html'));
  if (isChanged && target.split(/[ ?]|\.html/)[1] !== plain && status === 400) return true;
  // A route that passes the request on may have needed the one restart for a spelling of its own.
  if (has('passing route') || has('passing router')) {
    if (!target.endsWith(` ${plain}`) && [308, 400, 404].includes(status)) return true;
  }
  // So may an `all` that names the suffix which the route has cut off.
  if (guard === 'all' && target.includes('.html') && status === 400) return !target.includes(plain);
  if (/#|http:.*\\/i.test(target)) return status === 400 || status === 404;
  return status === 404 && guardHasRawText && /[ é]/.test(literals.join(''));
}
