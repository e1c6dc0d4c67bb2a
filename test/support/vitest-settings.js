// What the configurations of `npm test` and `npm run test:sweeps` share.
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { chromiumPath, HOW_TO_GET_CHROMIUM } from './browser.js';

/** `npm run test:package` runs those in test/package/. */
export const TEST_FILES = readdirSync('test', { recursive: true })
  .map((path) => `test/${path.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.js') && !path.startsWith('test/package/'));

/** Only `npm run test:sweeps` runs these. Each goes through many systems, failures or cases, or a large input. */
export const SLOW_FILES = [
  'test/browser/conformance.test.js',
  'test/browser/languages.test.js',
  'test/browser/safari.test.js',
  'test/browser/workers.test.js',
  'test/examples/offline-dictionary.test.js',
  'test/examples/start.test.js',
  'test/storage/lock.test.js',
  'test/storage/stemmer-upgrade.test.js',
  'test/sweeps/memory-limit.test.js',
  'test/sweeps/migration.test.js',
];

export const imports = (path, helper) => readFileSync(path, 'utf8').includes(helper);

const needsChromium = (path) => path.startsWith('test/browser/') || imports(path, 'support/browser.js');

function runnable(paths) {
  if (chromiumPath) return paths;
  if (process.env.CI === 'true') throw new Error(`No Chromium was found. ${HOW_TO_GET_CHROMIUM}`);
  const count = paths.filter(needsChromium).length;
  // On exit, so that it stands below the summary.
  process.once('exit', () =>
    console.error(`No Chromium was found, so ${count} files of browser tests were left out.\n${HOW_TO_GET_CHROMIUM}`),
  );
  return paths.filter((path) => !needsChromium(path));
}

/** These run on the build whose core keeps its assertions. */
const isChecked = (path) => path.startsWith('test/model/') || path === 'test/api/fuzz.test.js';

// Node reads these at every start, which takes 40 ms. The tests start it hundreds of times, and use no TLS.
delete process.env.NODE_EXTRA_CA_CERTS;

export function settingsFor(paths, overrides) {
  const included = runnable(paths);
  const alias = [{ find: /^fondant-search$/, replacement: resolve('build/checked/index.js') }];
  return {
    // Two more than the cores, since many tests wait for a disk, a process or a browser.
    maxWorkers: Math.min(availableParallelism() + 2, 8),
    // A process for each file would load and warm up the engine again and again.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests run the built package as users do, with no transform in between.
    server: { deps: { external: [/\/dist\//, /\/build\//] } },
    ...overrides,
    projects: [
      { extends: true, test: { name: 'released', include: included.filter((path) => !isChecked(path)) } },
      { extends: true, test: { name: 'checked', include: included.filter(isChecked), alias } },
    ],
  };
}
