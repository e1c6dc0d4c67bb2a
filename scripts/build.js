// Builds dist/, which is the package, and build/, which only tests and benchmarks use.
import { mkdirSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundleForBrowsers, bundleForNode, bundleForTests, makePacks } from './bundles.js';
import { emitDeclarations } from './declarations.js';
import { fingerprint, isFresh, markFresh, ROOT } from './freshness.js';
import { writeNotices } from './notices.js';
import { runTool } from './tools.js';

/** The slowest step, so it is skipped while assembly/ is unchanged. */
async function compileCore() {
  const sources = fingerprint(['assembly', 'asconfig.json', 'scripts/core-abi.js', 'package-lock.json']);
  if (isFresh('build/core.stamp', sources)) return;
  const compile = (entry, target, name) =>
    runTool('assemblyscript/bin/asc.js', [`assembly/abi/${entry}.ts`, '--target', target, '-o', `build/${name}.wasm`]);
  await Promise.all([
    runTool('./check-core.js', []),
    compile('core', 'release', 'core'),
    compile('core', 'checked', 'core.checked'),
    compile('kernels', 'release', 'kernels'),
    compile('unpacker', 'small', 'unpacker'),
  ]);
  markFresh('build/core.stamp', sources);
}

process.chdir(fileURLToPath(ROOT));
const sources = fingerprint();
for (const stale of ['dist', 'build/package.stamp']) rmSync(stale, { recursive: true, force: true });
mkdirSync('build', { recursive: true });
await compileCore();
const packs = await makePacks();
const [nodeInputs, browserInputs] = await Promise.all([
  bundleForNode(packs),
  bundleForBrowsers(packs),
  bundleForTests(packs),
  emitDeclarations(),
]);
writeNotices([...nodeInputs, ...browserInputs, ...packs.inputs]);
markFresh('build/package.stamp', sources);
