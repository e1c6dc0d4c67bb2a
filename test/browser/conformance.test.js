import { expect, test } from 'vitest';
import { loadCases } from '../conformance/cases.js';
import { openIn, owns, PAGE, useSite } from './site.js';

const site = useSite();
const cases = loadCases();
const timeout = 600_000;

/** The runner imports these, and uses them only as a command. */
const NODE_MODULES = ['fs', 'module', 'os', 'path', 'url', 'util'];
const NODE_STUB = 'export default {}; export let createRequire, fileURLToPath, pathToFileURL, parseArgs;';

function runnerTab() {
  const imports = Object.fromEntries(NODE_MODULES.map((name) => [`node:${name}`, '/node.js']));
  site.routes['/node.js'] = { body: NODE_STUB };
  site.routes['/runner.html'] = { body: `<script type="importmap">${JSON.stringify({ imports })}</script>${PAGE}` };
  return site.newTab({ url: '/runner.html' });
}

/** The script is text, because vitest would rewrite an `import()` in a function. */
function runIn(tab, ...parameters) {
  const json = JSON.stringify(JSON.stringify(parameters));
  return tab.evaluate(
    `import('/test/browser/conformance-page.js').then(({ runCase }) => runCase(...JSON.parse(${json})))`,
  );
}

test('the conformance cases on the thread of the page', { timeout }, async () => {
  const tab = await runnerTab();
  for (const testCase of cases) expect(await runIn(tab, testCase, { thread: 'inline' })).toEqual([]);
});

test('the conformance cases in a worker on OPFS, reopened', { timeout }, async () => {
  const tab = await runnerTab();
  for (const [index, testCase] of cases.entries()) {
    expect(await runIn(tab, testCase, { path: `own/${index}` }, true)).toEqual([]);
  }
});

test('the conformance cases through the engine of another tab', { timeout }, async () => {
  const [tab, owner] = await Promise.all([runnerTab(), site.newTab()]);
  for (const each of [owner, tab]) await openIn(each, 'shared', { packageName: 'pkg', database: 'db' });
  for (const testCase of cases) {
    await owner.evaluate(() => session.setSchema({ schemas: [], forceOverride: true }).then(() => {}));
    expect(await runIn(tab, testCase, { path: 'shared' })).toEqual([]);
  }
  expect(await owns(owner, 'shared')).toBe(true);
});
