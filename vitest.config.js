import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { chromiumPath, HOW_TO_GET_CHROMIUM } from './test/support/browser.js';

/** test/browser/, and any other test file that imports the browser helper. */
function testsThatNeedChromium() {
  const isTest = (path) => path.endsWith('.test.js') && !path.startsWith('test/package/');
  const paths = readdirSync('test', { recursive: true }).map((path) => `test/${path.replaceAll('\\', '/')}`);
  const needsIt = (path) =>
    path.startsWith('test/browser/') || readFileSync(path, 'utf8').includes('support/browser.js');
  return paths.filter(isTest).filter(needsIt);
}

function testsLeftOut() {
  if (chromiumPath) return [];
  if (process.env.CI === 'true') throw new Error(`No Chromium was found. ${HOW_TO_GET_CHROMIUM}`);
  const paths = testsThatNeedChromium();
  // On exit, so that it stands below the summary.
  process.once('exit', () =>
    console.error(
      `No Chromium was found, so ${paths.length} files of browser tests were left out.\n${HOW_TO_GET_CHROMIUM}`,
    ),
  );
  return paths;
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // `npm run test:package` runs those in test/package/.
    exclude: ['test/package/**', ...testsLeftOut()],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests run the built package as users do, with no transform in between.
    server: { deps: { external: [/\/dist\//, /\/build\//] } },
  },
});
