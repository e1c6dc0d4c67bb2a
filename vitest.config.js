import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { chromiumPath, HOW_TO_GET_CHROMIUM } from './test/support/browser.js';
import { COMMON } from './test/support/vitest-settings.js';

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
    ...COMMON,
    include: ['test/**/*.test.js'],
    // `npm run test:package` runs those in test/package/.
    exclude: ['test/package/**', ...testsLeftOut()],
  },
});
