// `npm run test:quick`: each package's own tests, but for the slow ones. They need no build.
module.exports = {
  ...require('./.mocharc.json'),
  spec: ['packages/*/test/**/*.test.ts'],
  ignore: [
    // These start other programs.
    'packages/cli/test/{diff,modules,output,servers,snapshot,usage}.test.ts',
    'packages/config/test/{example,typescript}.test.ts',
    'packages/express/test/conflicts.test.ts',
    '**/{,preset-}types.test.ts',
    // These draw many cases, build large tables or validate documents.
    'packages/core/test/{index,mistakes,regexes,scale,version-properties}.test.ts',
    'packages/core/test/analysis/*-{brute-force,growth}.test.ts',
    'packages/core/test/inspect/{explain,url}.test.ts',
    'packages/core/test/inspect/openapi-{components,versions}.test.ts',
    'packages/express/test/{express4-syntax,request-cost}.test.ts',
    'packages/fastify/test/openapi*.test.ts',
  ],
};
