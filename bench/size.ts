// What a browser downloads for a worker session: the whole API as an app's bundler would minify it, and the engine.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const inDist = (name: string) => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
const gzippedSize = (files: Uint8Array[]) => files.reduce((sum, bytes) => sum + gzipSync(bytes).length, 0);

export interface Size {
  apiGzipBytes: number;
  engineGzipBytes: number;
  /** The total of those two. */
  gzipBytes: number;
  /** The total with the worker file in place of the embedded engine. */
  workerFileGzipBytes: number;
}

export async function measureSize(): Promise<Size> {
  const { outputFiles } = await build({
    entryPoints: [inDist('browser/index.js')],
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    outdir: 'unwritten',
    write: false,
  });
  // Packs are loaded only for further languages.
  const needed = outputFiles.filter(({ path }) => !/^(fondant_)?packs?-/.test(basename(path)));
  const partsOf = (isEngine: boolean) =>
    needed.filter(({ path }) => /worker-source[^/\\]*$/.test(path) === isEngine).map(({ contents }) => contents);
  const apiGzipBytes = gzippedSize(partsOf(false));
  const engineGzipBytes = gzippedSize(partsOf(true));
  return {
    apiGzipBytes,
    engineGzipBytes,
    gzipBytes: apiGzipBytes + engineGzipBytes,
    workerFileGzipBytes: apiGzipBytes + gzippedSize([readFileSync(inDist('worker/fondant-worker.js'))]),
  };
}
