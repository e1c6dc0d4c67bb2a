import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import * as vite8 from 'vite';
import * as vite7 from 'vite7';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { serve } from '../browser/server.js';
import { launchChromium } from '../support/browser.js';
import { EXPECTED } from './app/flow.js';

const { scratch, app } = inject('paths');
const newFolder = () => mkdtempSync(join(scratch, 'site-'));
/** Sent with every file, so it governs the worker too. */
const STRICT = { 'content-security-policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" };
const pageWith = (script, type = 'module') =>
  `<!doctype html><meta charset="utf-8"><script type="${type}" src="${script}"></script>`;

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function expectToSearch(url) {
  const tab = await browser.newPage();
  onTestFinished(() => tab.close());
  const failed = new Promise((_, reject) => tab.on('pageerror', reject));
  const outcome = tab.goto(url).then(async () => {
    await expect.poll(() => tab.evaluate(() => 'outcome' in globalThis), { timeout: 60_000 }).toBe(true);
    return tab.evaluate(() => globalThis.outcome);
  });
  expect(await Promise.race([outcome, failed])).toEqual(EXPECTED);
}

async function serveForTest(routes, headers) {
  const site = await serve(routes, headers);
  onTestFinished(site.close);
  return site;
}

/** Resolves with the paths that the page asked for. */
async function expectSiteToSearch(routes, headers) {
  const { origin, requests } = await serveForTest(routes, headers);
  await expectToSearch(`${origin}/index.html`);
  return requests;
}

/** With the worker file, the embedded copy of the engine stays on the server. */
function expectWorkerFileOnly(requests, bundleCount) {
  expect(new Set(requests.filter((path) => path.endsWith('.js'))).size).toBe(bundleCount + 1);
}

describe.for([
  ['8', vite8],
  ['7', vite7],
])('Vite %s', ([, vite]) => {
  /** A project inside the app, so that it finds the installed package. */
  function projectFor(entry) {
    const root = mkdtempSync(join(app, 'vite-'));
    writeFileSync(join(root, 'main.js'), `import '../${entry}';`);
    writeFileSync(join(root, 'index.html'), pageWith('/main.js'));
    return { root, configFile: false, logLevel: 'error', cacheDir: join(root, 'node_modules/.vite') };
  }

  async function builtSite(entry) {
    const project = projectFor(entry);
    await vite.build(project);
    return { '/': join(project.root, 'dist') };
  }

  test.for(['page.js', 'strict-vite.js'])('dev server, %s', async (entry) => {
    const server = await vite.createServer({ ...projectFor(entry), server: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    await server.listen();
    await expectToSearch(server.resolvedUrls.local[0]);
  });

  test('build', async () => {
    await expectSiteToSearch(await builtSite('page.js'));
  });

  test('build, with the worker file under a strict policy', async () => {
    expectWorkerFileOnly(await expectSiteToSearch(await builtSite('strict-vite.js'), STRICT), 1);
  });

  test('build, with a language in a worker of its own under a strict policy', async () => {
    await expectSiteToSearch(await builtSite('strict-languages.js'), STRICT);
  });
});

describe('webpack', () => {
  async function builtSite(entry) {
    const path = newFolder();
    const stats = await promisify(webpack)({ mode: 'production', context: app, entry, output: { path } });
    const { errors, warnings } = stats.toJson();
    // Its hints about size count bytes before compression.
    expect([...errors, ...warnings].filter(({ message }) => !/size limit|performance/.test(message))).toEqual([]);
    return { '/': path, '/index.html': { body: pageWith('/main.js', 'text/javascript') } };
  }

  test('build', async () => {
    await expectSiteToSearch(await builtSite('./page.js'));
  });

  test('build, with the worker file under a strict policy', async () => {
    expectWorkerFileOnly(await expectSiteToSearch(await builtSite('./strict-webpack.js'), STRICT), 1);
  });

  test('build, with a language in a worker of its own under a strict policy', async () => {
    await expectSiteToSearch(await builtSite('./strict-languages.js'), STRICT);
  });
});

test.for([
  { format: 'esm', splitting: true },
  { format: 'esm', splitting: false },
  { format: 'iife', splitting: false },
])('esbuild as $format, splitting: $splitting', async (options) => {
  const outdir = newFolder();
  const { warnings } = await build({
    entryPoints: [join(app, 'page.js')],
    bundle: true,
    minify: true,
    outdir,
    ...options,
  });
  expect(warnings).toEqual([]);
  const body = pageWith('/page.js', options.format === 'esm' ? 'module' : 'text/javascript');
  await expectSiteToSearch({ '/': outdir, '/index.html': { body } });
});

test('a plain module script from another origin', async () => {
  const cdn = await serveForTest({ '/': join(app, 'node_modules') }, { 'access-control-allow-origin': '*' });
  const imports = { 'fondant-search': `${cdn.origin}/fondant-search/dist/browser/index.js` };
  const body = `<script type="importmap">${JSON.stringify({ imports })}</script>${pageWith('/page.js')}`;
  await expectSiteToSearch({ '/': app, '/index.html': { body } });
});
