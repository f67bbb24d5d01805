// Keeps `npm run coverage` to the tests' own process. The programs that tests start use the build,
// and those that load TypeScript leave source maps that c8 cannot read.
delete process.env.NODE_V8_COVERAGE;
