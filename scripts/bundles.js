// The JavaScript of the package. Each function returns the paths of the files that went into its bundles.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { minify } from 'terser';
import { fingerprint, ROOT } from './freshness.js';
import { moduleOf } from './packed-core.js';
import { bundlePacks, writePacks } from './packs.js';
import { internalNames } from './short-names.js';
import { compactStemmers } from './snowball.js';
import { BANNER, ENTRIES, inputsOf, toAscii, writeFile } from './tools.js';
import { renameExports } from './wasm-sections.js';

const COMMON = {
  absWorkingDir: fileURLToPath(ROOT),
  bundle: true,
  logLevel: 'warning',
  legalComments: 'none',
  metafile: true,
};
const NODE = {
  ...COMMON,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  inject: ['scripts/node-globals.js'],
};
const BROWSER = { ...COMMON, platform: 'browser', target: ['chrome108', 'firefox111', 'safari16.4'] };
const BUILD = fingerprint().slice(0, 16);

/** The files of `fondant-search/inline`, and how each imports the core. The first embeds it. */
const INLINE_VARIANTS = { index: undefined, workerd: './core.wasm', 'edge-light': './core.wasm?module' };

/** Provides the modules of wire/embedded.d.ts. */
function embed(packs, { workerSource, coreImport, core = readFileSync('build/core.wasm') }) {
  return {
    name: 'embed',
    setup(plugin) {
      if (coreImport) plugin.onResolve({ filter: /^fondant:core$/ }, () => ({ path: coreImport, external: true }));
      plugin.onResolve({ filter: /^fondant:/ }, ({ path }) => ({
        path: path.slice('fondant:'.length),
        namespace: 'fondant',
      }));
      plugin.onLoad({ filter: /^core$/, namespace: 'fondant' }, async () =>
        plugin.initialOptions.platform === 'browser'
          ? { contents: await moduleOf(core), loader: 'js' }
          : { contents: core, loader: 'binary' },
      );
      plugin.onLoad({ filter: /^packs$/, namespace: 'fondant' }, () => {
        const importers = Object.keys(packs.texts).map((name) => `${name}: () => import('fondant:pack-${name}')`);
        return { contents: `export default { ${importers} };`, loader: 'js' };
      });
      const texts = { build: BUILD, stemmers: packs.fingerprint, 'worker-source': workerSource };
      for (const [name, text] of Object.entries(packs.texts)) texts[`pack-${name}`] = text;
      plugin.onLoad({ filter: /./, namespace: 'fondant' }, ({ path }) => ({ contents: texts[path], loader: 'text' }));
    },
  };
}

/** Puts another file in the place of bindings/transports/runtime.ts. */
function runtime(name) {
  const path = resolve(`bindings/transports/runtime.${name}.ts`);
  return {
    name: 'runtime',
    setup: (plugin) => plugin.onResolve({ filter: /\/transports\/runtime\.js$/ }, () => ({ path })),
  };
}

/** Replaces `old` in a dependency's file, and fails the build if an upgrade has taken it away. */
function patch(file, old, replacement, preamble = '') {
  return {
    name: 'patch',
    setup(plugin) {
      plugin.onLoad({ filter: file }, ({ path }) => {
        const source = readFileSync(path, 'utf8');
        if (!source.includes(old)) throw new Error(`${path} no longer has ${old}`);
        return { contents: preamble + source.replaceAll(old, replacement) };
      });
    },
  };
}

/** Comlink draws the ids of its calls from Math.random. Under a test that mocks it, they collide and calls hang. */
const countedCallIds = patch(
  /comlink\.mjs$/,
  'const id = generateUUID();',
  'const id = ++callCount;',
  'let callCount = 0;',
);

/** The loader's helpers for managed objects, of which the core has none, would add 2 KB to the download. */
const bareLoader = patch(/@assemblyscript[\\/]loader[\\/]index\.js$/, '= postInstantiate(', '= void (');

/** Every bundle of a release gets the same packs and fingerprints. A test gives `plugins` that replace a stemmer. */
export async function makePacks(plugins = []) {
  return { ...(await bundlePacks({ ...BROWSER, plugins })), plugins };
}

function bundleWorker(entry, options, packs, core) {
  return build({
    ...options,
    entryPoints: [entry],
    minify: true,
    write: false,
    plugins: [embed(packs, { core }), ...(options.plugins ?? []), ...packs.plugins],
  });
}

/** Like `bundleWorker`, with short names for the core's exports and for the properties that only the engine sees. */
async function bundleWorkerWithShortNames(entry, options, packs, core) {
  const inputs = inputsOf(await bundleWorker(entry, options, packs, core));
  const names = internalNames(inputs, Object.values(packs.scripts), core);
  const shortening = { ...options, mangleProps: new RegExp(`^(${names.join('|')})$`) };
  const { mangleCache } = await bundleWorker(entry, { ...shortening, mangleCache: {} }, packs, core);
  return bundleWorker(entry, { ...shortening, mangleCache }, packs, renameExports(core, mangleCache));
}

/**
 * For Jest and for Node before 20.19, which cannot `require` a module. All entries are in one bundle, so that they
 * share one AppSearchError.
 */
async function bundleCommonJs(plugins) {
  const entries = Object.entries(ENTRIES);
  const contents = entries.map(([name, path]) => `export * as ${name} from './${path}';`).join('\n');
  await build({
    ...NODE,
    stdin: { contents, resolveDir: '.' },
    outfile: 'dist/cjs/library.js',
    format: 'cjs',
    plugins,
  });
  for (const [name] of entries) writeFile(`dist/cjs/${name}.js`, `module.exports = require('./library.js').${name};\n`);
  // Jest with jsdom comes through outside-node/, and so does a browser bundler that lacks the `module` condition. Only
  // the bundler follows the `browser` field.
  const browser = {
    './index.js': '../browser/index.js',
    './inline.js': '../inline/index.js',
    './parcel.js': '../browser/parcel.js',
  };
  for (const file of Object.keys(browser)) {
    writeFile(`dist/cjs/outside-node/${file}`, `module.exports = require('.${file}');\n`);
  }
  writeFile('dist/cjs/package.json', `${JSON.stringify({ type: 'commonjs', browser })}\n`);
}

async function pluginsForNode(packs, core) {
  const worker = await bundleWorker('worker/entry/node-worker.ts', { ...NODE, format: 'cjs' }, packs, core);
  return {
    worker,
    plugins: [embed(packs, { workerSource: toAscii(worker.outputFiles[0].text), core }), countedCallIds],
  };
}

/** On the core that keeps its assertions: the main entry, and the parts that tests put on a disk of their own. */
export async function bundleForTests(packs, outdir = 'build') {
  const { plugins } = await pluginsForNode(packs, readFileSync('build/core.checked.wasm'));
  const entryPoints = { 'checked/index': ENTRIES.index, internals: 'test/support/internals.ts' };
  await build({ ...NODE, entryPoints, outdir, format: 'esm', plugins });
}

export async function bundleForNode(packs) {
  const { worker, plugins } = await pluginsForNode(packs);
  const [library, command] = await Promise.all([
    build({ ...NODE, entryPoints: ENTRIES, outdir: 'dist/node', format: 'esm', splitting: true, plugins }),
    bundleCommand(),
    bundleCommonJs(plugins),
  ]);
  return inputsOf(worker, library, command);
}

/** With its libraries, so that the package has no dependencies. It imports the entries beside it, as a program would. */
function bundleCommand() {
  const entries = {
    name: 'entries',
    setup(plugin) {
      for (const [name, source] of Object.entries(ENTRIES)) {
        const filter = new RegExp(`/${source.replace('.ts', '\\.js')}$`);
        plugin.onResolve({ filter }, () => ({ path: `./${name}.js`, external: true }));
      }
    },
  };
  return build({
    ...NODE,
    entryPoints: { cli: 'cli/main.ts' },
    outdir: 'dist/node',
    chunkNames: 'cli-[name]-[hash]',
    format: 'esm',
    splitting: true,
    minify: true,
    inject: [],
    // Some of the libraries are CommonJS, and require Node's modules.
    banner: {
      js: `${BANNER}\nimport { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);`,
    },
    plugins: [entries],
  });
}

/** Single files, since their runtimes cannot import on demand. Those for servers, which nobody downloads, have all packs. */
function bundleInline(packs) {
  writeFile('dist/inline/core.wasm', readFileSync('build/core.wasm'));
  const variants = Object.entries(INLINE_VARIANTS).map(([name, coreImport]) =>
    build({
      ...BROWSER,
      entryPoints: [ENTRIES.inline],
      outfile: `dist/inline/${name}.js`,
      format: 'esm',
      banner: { js: coreImport ? Object.values(packs.scripts).join('') : '' },
      plugins: [embed(packs, { coreImport }), runtime('inline')],
    }),
  );
  return Promise.all(variants);
}

export async function bundleForBrowsers(packs) {
  // The packed core goes first. Amid the code it would spoil two of gzip's blocks, which costs 2 KB.
  const first = { banner: { js: BANNER }, inject: ['worker/core/module.ts'] };
  const options = { ...BROWSER, ...first, format: 'iife', plugins: [bareLoader, compactStemmers] };
  const core = readFileSync('build/core.wasm');
  const worker = await bundleWorkerWithShortNames('worker/entry/browser-worker.ts', options, packs, core);
  // A second minifier saves another 2 KB of the download.
  const { code: source } = await minify(worker.outputFiles[0].text, {
    ecma: 2020,
    compress: { inline: 1, reduce_funcs: false },
    format: { ascii_only: true },
  });
  const library = await build({
    ...BROWSER,
    entryPoints: { index: ENTRIES.index, parcel: ENTRIES.parcel },
    outdir: 'dist/browser',
    format: 'esm',
    splitting: true,
    plugins: [embed(packs, { workerSource: source }), countedCallIds, runtime('browser')],
  });
  writeFile('dist/worker/fondant-worker.js', source);
  writeFile(
    'dist/worker/fondant-worker.d.ts',
    '// A classic script, to be run as a worker. It exports nothing.\nexport {};\n',
  );
  writeFile('dist/worker/package.json', `${JSON.stringify({ type: 'commonjs' })}\n`);
  writePacks(packs);
  return inputsOf(worker, library, ...(await bundleInline(packs)));
}
