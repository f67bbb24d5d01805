/* `urlFor` and `fullPattern`, through each way in which Express can mount a router. */
import { presetFor, replaceRouter, router } from 'bestmatch/express';
import { expectAnswers, onEachExpress, say } from '../../packages/express/test/hosts';

/** Answers with a link to the route that the query names. Its other keys are the variables. */
function link(req, res) {
  const { to, ...params } = req.query;
  try {
    res.send(req.urlFor(to, params));
  } catch (error) {
    res.send(error.code);
  }
}

onEachExpress('Across mounts', (express) => {
  const preset = presetFor(express);
  const PARENTS = {
    "Express's own app": [{}, () => express(), () => express.Router()],
    'a replaced app': [{}, () => replaceRouter(express()), () => router()],
    'sub-apps': [{}, () => express(), () => replaceRouter(express())],
    presetFor: [preset, () => replaceRouter(express(), preset), () => router(preset)],
  };

  for (const [kind, [options, createApp, createParent]] of Object.entries(PARENTS)) {
    const named = (path, name) => router(options).get({ path, name }, say(name));
    function build() {
      const users = named('/{id}', 'user').get('/:id/link', link);
      users.get('/:id/label', (req, res) => res.send(req.routeMatch.fullPattern));
      const org = createParent().use('/users', users).use('/teams', named('/{id}', 'team'));
      return createApp()
        .use('/help', named('/', 'help'), named('/{id}', 'team'))
        .use('/orgs/:org', org)
        .use('/shops/:shop', named('/cart', 'cart'));
    }

    it(`urlFor finds a name in any router, the nearest first, in ${kind}`, () => {
      const from = '/orgs/acme/users/1/link';
      return expectAnswers(build(), {
        [`${from}?to=user&id=2`]: '/orgs/acme/users/2',
        [`${from}?to=team&id=3`]: '/orgs/acme/teams/3',
        [`${from}?to=team&id=3&org=other`]: '/orgs/other/teams/3',
        [`${from}?to=help`]: '/help/',
        [`${from}?to=cart&shop=a%20b`]: '/shops/a%20b/cart',
        [`${from}?to=cart`]: 'BESTMATCH_CANNOT_BUILD_URL',
        [`${from}?to=nothing`]: 'BESTMATCH_CANNOT_BUILD_URL',
      });
    });

    it(`fullPattern has the pattern of every mount, in ${kind}`, () =>
      expectAnswers(build(), { '/orgs/acme/users/1/label': '/orgs/:org/users/:id/label' }));
  }
});
