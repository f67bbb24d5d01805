const { readFileSync } = require('node:fs');
const { join } = require('node:path');

// The package does not export its list of endpoints, so this reads the generated file.
const ENDPOINTS = join(
  __dirname,
  '../../node_modules/@octokit/plugin-rest-endpoint-methods/dist-src/generated/endpoints.js',
);

/** GitHub's REST routes as `{ method, path }`, from Octokit (MIT licence, by its contributors). */
function githubRoutes() {
  const routes = new Map();
  for (const [, method, template] of readFileSync(ENDPOINTS, 'utf8').matchAll(
    /"([A-Z]+) (\/.*?)"/g,
  )) {
    // `{?a,b}` lists query parameters, and a few routes differ only in the names of variables.
    const path = template.replace(/\{\?.*\}$/, '');
    const shape = `${method} ${path.replace(/\{.*?\}/g, '{}')}`;
    if (!routes.has(shape)) routes.set(shape, { method, path });
  }
  return [...routes.values()];
}

/** A copy of the list in random order. */
function shuffled(list, random = Math.random) {
  const drawn = list.map((item) => ({ item, lot: random() }));
  return drawn.sort((a, b) => a.lot - b.lot).map(({ item }) => item);
}

module.exports = { githubRoutes, shuffled };
