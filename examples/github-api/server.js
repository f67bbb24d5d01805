const express = require('express');
const fastify = require('fastify');
const { router } = require('bestmatch/express');
const { plugin } = require('bestmatch/fastify');
const { githubRoutes, shuffled } = require('./routes');

// By default `compare/{basehead}`, with fewer variables, would hide `compare/{base}...{head}`.
const options = { comparator: 'narrowest', suffixPatternMatch: ['json'] };
const routes = githubRoutes();

const describe = ({ routeMatch, params }) => ({ pattern: routeMatch.pattern, params });

function startExpress(port) {
  const api = router(options);
  for (const { method, path } of shuffled(routes)) {
    api[method.toLowerCase()](path, (req, res) => res.json(describe(req)));
  }
  const app = express();
  app.use(api);
  app.use((error, _req, res, _next) =>
    res.status(error.status ?? 500).json({ message: error.message }),
  );
  return new Promise((resolve, reject) => {
    const server = app.listen(port, '127.0.0.1').on('error', reject);
    server.on('listening', () => resolve(`http://127.0.0.1:${server.address().port}`));
  });
}

async function startFastify(port) {
  const app = fastify();
  await app.register(plugin, options);
  for (const { method, path } of shuffled(routes)) {
    app.route({ method, url: path, handler: async (request) => describe(request) });
  }
  return app.listen({ port, host: '127.0.0.1' });
}

async function main() {
  const onExpress = await startExpress(Number(process.env.EXPRESS_PORT ?? 3000));
  const onFastify = await startFastify(Number(process.env.FASTIFY_PORT ?? 3001));
  console.log(`${routes.length} GitHub routes, added in random order.

  Express  ${onExpress}
  Fastify  ${onFastify}

Try these on either:

  curl '${onExpress}/gists/42'
  curl '${onExpress}/gists/starred'
  curl '${onFastify}/repos/nodejs/node/releases/latest'
  curl '${onFastify}/repos/nodejs/node/compare/v20...main'
  curl '${onExpress}/users/octocat.json;jsessionid=1'
  curl -i -X PUT '${onFastify}/gists/starred'

Ctrl-C stops both.`);
}

main().catch((error) => {
  const advice = ' Set EXPRESS_PORT and FASTIFY_PORT to free ports.';
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is taken.${advice}` : error);
  process.exit(1);
});
