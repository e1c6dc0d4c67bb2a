// Transpiles each .ts file to a .js file beside it, and runs the benchmark. Nothing is bundled and no loader is
// installed, since either would change the code that is measured.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const entryPoints = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules')
  .map(({ name }) => `./${name}/*.ts`)
  .concat('./run.ts', './size.ts');

await build({ absWorkingDir: folder, entryPoints, outbase: '.', outdir: '.', format: 'esm', target: 'node20' });
await import('./run.js');
