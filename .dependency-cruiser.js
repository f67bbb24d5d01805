// The rules for imports between the files of packages/*/src. `npm run lint:imports` checks them.
const SOURCE = '^packages/([^/]+)/src/';
const rule = (name, comment, rest) => ({ name, comment, severity: 'error', ...rest });

/** The entries, besides `index.ts`, by which a package may reach each of the others. */
const DOORS = {
  core: {},
  express: { core: 'adapter|stack' },
  fastify: { core: 'adapter' },
  config: { core: 'tooling' },
  cli: { core: 'tooling', config: 'tooling', express: 'tooling', fastify: 'tooling' },
};

/** The core's layers, from the top, as docs/architecture.md draws them. */
const LAYERS = [
  ['index.ts', 'adapter.ts', 'stack.ts', 'tooling.ts'],
  ['table.ts', 'standalone-patterns.ts'],
  ['adapter/', 'app-table/', 'analysis/guards/'],
  ['analysis/conflicts/', 'analysis/diff/'],
  ['inspect/'],
  ['whole-app/', 'middleware/'],
  ['analysis/overlap/', 'analysis/examples/'],
  ['engine/'],
  ['cache/'],
  ['select/'],
  ['mapping/'],
  ['conditions/'],
  ['request/'],
  ['options/'],
  ['policy/'],
  ['path/'],
  ['pattern/'],
  ['types/', 'errors/', 'http/', 'libraries/'],
];

/** The folders of the Express adapter, from the top, as the same page lists them. */
const EXPRESS_LAYERS = [
  'preset/',
  'dispatch/',
  'canonical-url/',
  'walk/',
  'request/',
  'inspect/',
  'routes/',
  'framework/',
].map((folder) => [folder]);

const pathsIn = (name, files) =>
  files.map((file) => `^packages/${name}/src/${file.replace('.', '\\.')}`);
const pointingDown = (name, layers) =>
  layers.slice(1).map((layer, above) =>
    rule('imports-point-down', 'A layer imports one that is above it.', {
      from: { path: pathsIn(name, layer) },
      to: { path: pathsIn(name, layers.slice(0, above + 1).flat()) },
    }),
  );

module.exports = {
  forbidden: [
    rule('no-file-circle', 'Files import each other in a circle. Types count too.', {
      from: {},
      to: { circular: true },
    }),
    rule('no-folder-circle', 'Folders import each other in a circle. Types count too.', {
      scope: 'folder',
      from: { path: SOURCE },
      to: { circular: true },
    }),
    ...Object.entries(DOORS).map(([name, doors]) =>
      rule(`one-door-from-${name}`, 'Another package is reached by its index or by a door.', {
        from: { path: `^packages/${name}/src/` },
        to: {
          path: '^packages/',
          pathNot: [
            `^packages/${name}/src/`,
            ...Object.entries(doors).map(
              ([to, door]) => `^packages/${to}/src/(index|${door})\\.ts$`,
            ),
          ],
        },
      }),
    ),
    ...pointingDown('core', LAYERS),
    ...pointingDown('express', EXPRESS_LAYERS),
    rule('in-a-layer', 'Give a new folder of the core its place in LAYERS and in the drawing.', {
      from: {},
      to: { path: '^packages/core/src/', pathNot: pathsIn('core', LAYERS.flat()) },
    }),
    rule('core-stands-alone', 'The core imports no framework and no Node built-in.', {
      from: { path: '^packages/core/src/' },
      to: { dependencyTypes: ['core'] },
    }),
    rule('resolvable', 'An import that cannot be followed would escape the other rules.', {
      from: {},
      to: { couldNotResolve: true },
    }),
  ],
  options: {
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    exclude: 'node_modules',
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['require', 'types', 'default'],
    },
  },
};
