const { reporters } = require('mocha');

/** Mocha's dots and failures, then the counts on a last line of their own. */
module.exports = class CountingReporter extends reporters.Dot {
  constructor(runner, options) {
    super(runner, options);
    process.once('exit', () => {
      console.log(`${runner.stats.passes} passed, ${runner.stats.failures} failed`);
    });
  }
};
