// The installed package under the test runners of an app, with no set-up.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { startHost } from '../../dist/node/platform.js';
import { runWith, tool } from './install.js';

const { scratch, app } = inject('paths');
const folder = join(app, 'runners');
const socket = join(scratch, 'host.sock');

let host;
beforeAll(async () => {
  host = await startHost({ path: mkdtempSync(join(scratch, 'host-')), socket });
});
afterAll(() => host?.close());

async function expectToPass(load, count, ...args) {
  const report = await runWith({ LOAD: load, HOST_SOCKET: socket }, folder, process.execPath, ...args);
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: count, numTotalTests: count });
}

const SETTINGS = [
  ['jsdom', 'first'],
  ['jsdom', 'under fake timers'],
  ['node', 'under fake timers'],
];

test.for(SETTINGS)('Jest with %s, loading the package %s', ([environment, load]) => {
  const config = { rootDir: folder, testMatch: ['**/jest.spec.cjs'], testTimeout: 60_000 };
  const args = ['--env', environment, '--json', '--config', JSON.stringify(config)];
  return expectToPass(load, 15, tool('jest/bin/jest.js'), ...args);
});

// Only in threads does Vitest fake `nextTick`.
test.for(SETTINGS)('Vitest with %s, loading the package %s', ([environment, load]) => {
  const args = ['--environment', environment, '--globals', '--pool=threads', '--reporter=json', '--testTimeout=60000'];
  return expectToPass(load, 29, tool('vitest-for-apps/vitest.mjs'), 'run', 'vitest.spec', ...args);
});
