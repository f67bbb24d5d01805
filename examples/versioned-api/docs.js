// Swagger UI, with a document for each version. It needs `npm install swagger-ui-dist`.
const { toOpenApi } = require('bestmatch');
const { readFileSync } = require('node:fs');
const { supported } = require('./options').versioning;

const urls = supported
  .map((version) => ({ name: `Version ${version}`, url: `/docs/openapi/${version}.json` }))
  .reverse();

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Books API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<body style="margin: 0">
<div id="docs"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/swagger-ui-standalone-preset.js"></script>
<script>
  SwaggerUIBundle({
    dom_id: '#docs',
    urls: ${JSON.stringify(urls)},
    presets: [SwaggerUIBundle.presets.apis, SwaggerUIStandalonePreset],
    layout: 'StandaloneLayout',
    validatorUrl: null,
  });
</script>
`;

const asset = (name, type) => ({
  path: `/docs/${name}`,
  type: `${type}; charset=utf-8`,
  read: () => readFileSync(require.resolve(`swagger-ui-dist/${name}`)),
});

/** What to serve: a path, a Content-Type, and a function that gives the body. */
exports.docsFiles = (table) => [
  { path: '/docs', type: 'text/html; charset=utf-8', read: () => PAGE },
  asset('swagger-ui.css', 'text/css'),
  asset('swagger-ui-bundle.js', 'text/javascript'),
  asset('swagger-ui-standalone-preset.js', 'text/javascript'),
  ...supported.map((version) => ({
    path: `/docs/openapi/${version}.json`,
    type: 'application/json',
    read: () => JSON.stringify(toOpenApi(table, { version, info: { title: 'Books' } })),
  })),
];

exports.printWhatToTry = (origin) =>
  console.log(`Swagger UI is at ${origin}/docs. Or try:

  curl -i -H 'X-API-Version: 3' ${origin}/books/7
  curl -i -H 'X-API-Version: 1' ${origin}/books/7         # a deprecated version
  curl -i -H 'X-API-Version: 0.9' ${origin}/books/7       # a retired version: 410
  curl -i -H 'X-API-Version: 2' ${origin}/books/featured  # a deprecated route
  curl -i -H 'X-API-Version: 3' ${origin}/books/featured  # problem details: it was retired
`);
