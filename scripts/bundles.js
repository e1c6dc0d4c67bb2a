// The JavaScript of the package. Each function returns the paths of the files that went into its bundles.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { ROOT } from './freshness.js';
import { ENTRIES, writeFile } from './tools.js';

const COMMON = {
  absWorkingDir: fileURLToPath(ROOT),
  bundle: true,
  logLevel: 'warning',
  legalComments: 'none',
  metafile: true,
};
const NODE = { ...COMMON, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
const BROWSER = { ...COMMON, platform: 'browser', target: ['chrome108', 'firefox111', 'safari16.4'] };
const NOT_A_MODULE = `${JSON.stringify({ type: 'commonjs' })}\n`;

/** Provides the modules of wire/embedded.d.ts. */
function embed(workerSource) {
  return {
    name: 'embed',
    setup(plugin) {
      plugin.onResolve({ filter: /^fondant:/ }, ({ path }) => ({
        path: path.slice('fondant:'.length),
        namespace: 'fondant',
      }));
      plugin.onLoad({ filter: /^core$/, namespace: 'fondant' }, () => ({
        contents: readFileSync('build/core.wasm'),
        loader: 'binary',
      }));
      plugin.onLoad({ filter: /^worker-source$/, namespace: 'fondant' }, () => ({
        contents: workerSource,
        loader: 'text',
      }));
    },
  };
}

const browserRuntime = {
  name: 'browser-runtime',
  setup(plugin) {
    const path = resolve('bindings/transports/runtime.browser.ts');
    plugin.onResolve({ filter: /\/transports\/runtime\.js$/ }, () => ({ path }));
  },
};

const inputsOf = (...results) => results.flatMap(({ metafile }) => Object.keys(metafile.inputs));

/** esbuild leaves regular expressions as they are, and one wide character doubles the string that a worker parses. */
function toAscii(source) {
  return source.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function bundleWorker(entry, options) {
  return build({ ...options, entryPoints: [entry], minify: true, write: false, plugins: [embed()] });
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
  writeFile('dist/cjs/package.json', NOT_A_MODULE);
}

export async function bundleForNode() {
  const worker = await bundleWorker('worker/entry/node-worker.ts', { ...NODE, format: 'cjs' });
  const plugins = [embed(toAscii(worker.outputFiles[0].text))];
  // Only the command has dependencies of its own.
  const external = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);
  const entryPoints = { ...ENTRIES, cli: 'cli/main.ts' };
  const [library] = await Promise.all([
    build({ ...NODE, entryPoints, outdir: 'dist/node', format: 'esm', splitting: true, external, plugins }),
    build({
      ...NODE,
      entryPoints: ['test/support/internals.ts'],
      outfile: 'build/internals.js',
      format: 'esm',
      plugins,
    }),
    bundleCommonJs(plugins),
  ]);
  return inputsOf(worker, library);
}

export async function bundleForBrowsers() {
  const banner = { js: '/*! fondant-search, MIT License. Notices of what it bundles: dist/THIRD-PARTY-NOTICES.txt */' };
  const worker = await bundleWorker('worker/entry/browser-worker.ts', { ...BROWSER, format: 'iife', banner });
  const source = worker.outputFiles[0].text;
  const library = await build({
    ...BROWSER,
    entryPoints: { index: ENTRIES.index, parcel: ENTRIES.parcel },
    outdir: 'dist/browser',
    format: 'esm',
    splitting: true,
    plugins: [embed(source), browserRuntime],
  });
  writeFile('dist/worker/fondant-worker.js', source);
  writeFile(
    'dist/worker/fondant-worker.d.ts',
    '// A classic script, to be run as a worker. It exports nothing.\nexport {};\n',
  );
  writeFile('dist/worker/package.json', NOT_A_MODULE);
  return inputsOf(worker, library);
}
