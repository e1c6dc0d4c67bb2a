// What a browser downloads for a worker session: the whole API as an app's bundler would minify it, and the engine.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const inDist = (name) => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
const gzippedSize = (files) => files.reduce((sum, bytes) => sum + gzipSync(bytes).length, 0);

/** In gzipped bytes: `gzipBytes` is the total of the two parts, and `workerFileGzipBytes` that with the worker file. */
export async function measureSize() {
  const { outputFiles } = await build({
    entryPoints: [inDist('browser/index.js')],
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    outdir: 'unwritten',
    write: false,
  });
  const partsOf = (isEngine) =>
    outputFiles.filter(({ path }) => /worker-source[^/\\]*$/.test(path) === isEngine).map(({ contents }) => contents);
  const apiGzipBytes = gzippedSize(partsOf(false));
  const engineGzipBytes = gzippedSize(partsOf(true));
  return {
    apiGzipBytes,
    engineGzipBytes,
    gzipBytes: apiGzipBytes + engineGzipBytes,
    workerFileGzipBytes: apiGzipBytes + gzippedSize([readFileSync(inDist('worker/fondant-worker.js'))]),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const size = await measureSize();
  const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;
  const parts = `API ${kilobytes(size.apiGzipBytes)}, engine with WebAssembly ${kilobytes(size.engineGzipBytes)}`;
  console.log(`A worker session downloads ${kilobytes(size.gzipBytes)} gzipped (${parts})`);
}
