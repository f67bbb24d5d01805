// `npm run test:quick`: the tests that run on the source alone, with no build and no other program.
module.exports = {
  ...require('./.mocharc.json'),
  ignore: [
    'integration/install/**',
    'integration/{docs,examples,import-rules,public-api}*.test.ts',
    'integration/{docs,examples}/**',
    'packages/cli/test/{modules,output,usage}.test.ts',
    'packages/config/test/{example,typescript}.test.ts',
    '**/types.test.ts',
  ],
};
