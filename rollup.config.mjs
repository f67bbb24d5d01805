/*
 * Builds what is published, into each package's `dist`: a CommonJS bundle of its source, and one
 * file of declarations, rolled up from those that `tsc -b` leaves in its `.types`.
 *
 * All entries are built together, so they share one copy of the core. Libraries stay outside, and
 * the `require` calls that load some of them on first use are left as they are.
 */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { transform } from 'esbuild';
import { dts } from 'rollup-plugin-dts';

const require = createRequire(import.meta.url);
const { compilerOptions } = require('./tsconfig.base.json');
const PACKAGES = resolve('packages');
const LIBRARIES = ['core', 'express', 'fastify', 'config'];
const ENTRIES = [
  ...LIBRARIES.map((name) => `${name}/dist/index`),
  'cli/dist/bin',
  'cli/dist/child',
];

/** The usual entry of jsonc-parser breaks an app's bundle, so its ES modules go into ours. */
const JSONC = dirname(require.resolve('jsonc-parser/lib/esm/main.js'));

const licenceOf = (name, file) =>
  `/*! From ${name}.\n\n${readFileSync(require.resolve(`${name}/${file}`))}*/\n`;
const sourceOf = (entry) => join(PACKAGES, `${entry.replace('/dist/', '/src/')}.ts`);
const isPackageName = (id) => !id.startsWith('.') && !isAbsolute(id);

/** The source that `bestmatch` or a door such as `#core/adapter` stands for. */
function ownSource(id) {
  const [, name, door] = /^#(\w+)\/(.+)/.exec(id) ?? [];
  if (door) return join(PACKAGES, name, 'src', `${door}.ts`);
  const [target] = compilerOptions.paths[id] ?? [];
  return target && resolve(target);
}

/** The core's public entry and every file that it imports, directly or not. */
function filesOfBareTable(getModuleInfo) {
  const files = new Set([sourceOf('core/dist/index')]);
  for (const file of files) for (const id of getModuleInfo(file).importedIds) files.add(id);
  return files;
}

/** A package is one bundle. The core has a second, with the files that a bare table does not need. */
function bundleOf(file, { getModuleInfo }) {
  if (file.startsWith(JSONC)) return 'config/dist/config';
  const [name, , ...rest] = relative(PACKAGES, file).split(sep);
  const path = rest.join('/');
  if (name === 'cli' || path === 'index.ts') return undefined;
  const isForAdapters = name === 'core' && !filesOfBareTable(getModuleInfo).has(file);
  return `${name}/dist/${isForAdapters ? 'adapter' : name}`;
}

const typescript = {
  name: 'typescript',
  resolveId(id, importer) {
    if (id === 'jsonc-parser') return join(JSONC, 'main.js');
    if (isPackageName(id)) return ownSource(id) ?? false;
    const path = resolve(dirname(importer ?? '.'), id);
    return [`${path}.ts`, `${path}.js`, join(path, 'index.ts')].find(existsSync);
  },
  async transform(source, sourcefile) {
    const { target } = compilerOptions;
    const options = { loader: 'ts', target, sourcefile, tsconfigRaw: { compilerOptions } };
    return (await transform(source, options)).code;
  },
};

const clean = {
  name: 'clean',
  generateBundle() {
    for (const name of [...LIBRARIES, 'cli']) {
      rmSync(join(PACKAGES, name, 'dist'), { recursive: true, force: true });
    }
  },
};

/** `mime-types` needs Node's `path`, and the core needs only its table. So that is copied out. */
const mimeTable = {
  name: 'mime-table',
  renderChunk: (code) => code.replace('require("mime-types")', 'require("./mime-types.js")'),
  generateBundle() {
    const licences = ['mime-types', 'mime-db'].map((name) => licenceOf(name, 'LICENSE'));
    const table = JSON.stringify(require('mime-types').types, undefined, 2);
    const source = `${licences.join('')}exports.types = ${table};\n`;
    this.emitFile({ type: 'asset', fileName: 'core/dist/mime-types.js', source });
  },
};

/*
 * Fastify's convention is that the module is the plugin, and has the other exports as properties.
 * Then `register` takes `require(…)`, `import(…)`, the default import and the named one alike.
 */
const moduleIsPlugin = {
  name: 'module-is-plugin',
  renderChunk(code, { name }) {
    if (name !== 'fastify/dist/index') return undefined;
    return `${code.replace(/^.*'__esModule'.*\n/m, '')}
module.exports = Object.assign(exports.plugin, exports, { default: exports.plugin });`;
  },
};

const moduleIsPluginInTypes = {
  name: 'module-is-plugin-in-types',
  renderChunk(code) {
    const names = new Set(['plugin as default']);
    const rest = code.replace(/^export (?:type )?\{ (.*) \};$/gm, (_, list) => {
      for (const name of list.split(', ')) if (!name.endsWith(' as default')) names.add(name);
      return '';
    });
    return `${rest.trimEnd()}

/** The plugin. The module's other exports are its properties. */
declare function bestmatch(...args: Parameters<typeof plugin>): ReturnType<typeof plugin>;
declare namespace bestmatch {
    export { ${[...names].join(', ')} };
}
export = bestmatch;`;
  },
};

/** Users cannot resolve a door, so no public type may need one. */
const noDoorInTypes = {
  name: 'no-door-in-types',
  renderChunk(code) {
    const [line] = /^.*(from |import ?\(?)["']#.*/m.exec(code) ?? [];
    if (line) this.error(`A public type needs what is not public: ${line}`);
  },
};

/** A warning means a broken bundle. Circles are for `npm run lint` to report. */
function onwarn(warning) {
  if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
}

export default [
  {
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, sourceOf(entry)])),
    plugins: [typescript, clean, mimeTable, moduleIsPlugin],
    treeshake: { moduleSideEffects: 'no-external' },
    onwarn,
    output: {
      dir: PACKAGES,
      format: 'cjs',
      exports: 'named',
      esModule: true,
      generatedCode: { preset: 'es2015', symbols: false },
      hoistTransitiveImports: false,
      manualChunks: bundleOf,
      onlyExplicitManualChunks: true,
      chunkFileNames: ({ name }) => (name.includes('/') ? '[name].js' : 'cli/dist/shared.js'),
      banner: ({ name }) =>
        name === 'config/dist/config' ? licenceOf('jsonc-parser', 'LICENSE.md') : '',
    },
  },
  ...LIBRARIES.map((name) => ({
    input: join(PACKAGES, name, '.types/index.d.ts'),
    // An adapter's declarations import the core's by its public name, as a user's code does.
    external: isPackageName,
    treeshake: { moduleSideEffects: (id) => !id.startsWith('#') },
    plugins: [dts(), noDoorInTypes, name === 'fastify' && moduleIsPluginInTypes],
    output: { file: join(PACKAGES, name, 'dist/index.d.ts') },
    onwarn,
  })),
];
