// Builds dist/, which is the package, and build/, which only tests and benchmarks use.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { fingerprint, isFresh, markFresh, ROOT } from './freshness.js';

process.chdir(fileURLToPath(ROOT));
const { resolve } = createRequire(import.meta.url);

async function run(tool, args) {
  try {
    await promisify(execFile)(process.execPath, [resolve(tool), ...args]);
  } catch (error) {
    console.error(error.stdout, error.stderr);
    process.exit(1);
  }
}

/** The slowest step, so it is skipped while assembly/ is unchanged. */
async function compileCore() {
  const sources = fingerprint(['assembly', 'asconfig.json', 'package-lock.json']);
  if (isFresh('build/core.stamp', sources)) return;
  await Promise.all([
    run('assemblyscript/bin/asc.js', ['assembly/index.ts', '-o', 'build/core.wasm']),
    run('assemblyscript/bin/asc.js', ['assembly/kernels.ts', '-o', 'build/kernels.wasm']),
  ]);
  markFresh('build/core.stamp', sources);
}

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

const common = { bundle: true, logLevel: 'warning', legalComments: 'none' };
const node = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

async function bundleForNode() {
  const worker = await build({
    ...node,
    entryPoints: ['worker/hosts/node-worker.ts'],
    format: 'cjs',
    minify: true,
    write: false,
    plugins: [embed()],
  });
  const plugins = [embed(worker.outputFiles[0].text)];
  const entries = {
    index: 'bindings/index.ts',
    parcel: 'wire/parcel/index.ts',
    platform: 'bindings/platform/index.ts',
    cli: 'cli/main.ts',
  };
  const entryPoints = Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));
  // Only the command has dependencies of its own.
  const external = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);
  await build({ ...node, entryPoints, outdir: 'dist/node', format: 'esm', splitting: true, external, plugins });
  await build({
    ...node,
    entryPoints: ['test/support/internals.ts'],
    outfile: 'build/internals.js',
    format: 'esm',
    plugins,
  });
}

const browser = { ...common, platform: 'browser', target: ['chrome108', 'firefox111', 'safari16.4'] };

const browserRuntime = {
  name: 'browser-runtime',
  setup(plugin) {
    plugin.onResolve({ filter: /\/transports\/runtime\.js$/ }, () => ({
      path: fileURLToPath(new URL('bindings/transports/runtime.browser.ts', ROOT)),
    }));
  },
};

async function bundleForBrowsers() {
  const worker = await build({
    ...browser,
    entryPoints: ['worker/hosts/browser-worker.ts'],
    format: 'iife',
    minify: true,
    write: false,
    plugins: [embed()],
  });
  const source = worker.outputFiles[0].text;
  await build({
    ...browser,
    entryPoints: { index: 'bindings/index.ts', parcel: 'wire/parcel/index.ts' },
    outdir: 'dist/browser',
    format: 'esm',
    splitting: true,
    plugins: [embed(source), browserRuntime],
  });
  writeFileSync('dist/browser/worker.js', source);
}

function emitTypes() {
  return run('typescript/bin/tsc', ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types']);
}

const sources = fingerprint();
rmSync('dist', { recursive: true, force: true });
mkdirSync('build', { recursive: true });
await compileCore();
await Promise.all([bundleForNode(), bundleForBrowsers(), emitTypes()]);
markFresh('build/package.stamp', sources);
