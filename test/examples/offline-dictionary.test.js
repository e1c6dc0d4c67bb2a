// One visit to the demo, step by step: the tests share a page and run in order.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildSite, hasMiniSearch, serveSite } from '../../examples/offline-dictionary/site.js';
import { launchProfile } from '../support/browser.js';

const PATIENCE = { timeout: 90_000 };
const folder = mkdtempSync(join(tmpdir(), 'fondant-demo-'));
const requests = [];
const errors = [];
let server;
let origin;
let profile;
let page;

function stopServer() {
  server?.close();
  server?.closeAllConnections();
}

async function type(text) {
  await page.fill('#query', '');
  await page.locator('#query').pressSequentially(text);
  await page.locator(`#answer[data-query=${JSON.stringify(text)}]`).waitFor();
}

const headwords = () => page.locator('#hits h3').allTextContents();

beforeAll(async () => {
  await buildSite(folder);
  server = (await serveSite(folder, 0)).on('request', ({ url }) => requests.push(url));
  origin = `http://127.0.0.1:${server.address().port}`;
  profile = await launchProfile();
  page = await profile.context.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  page.on('pageerror', (error) => errors.push(error));
});

afterAll(async () => {
  await profile?.close();
  stopServer();
  rmSync(folder, { recursive: true, force: true });
});

test('a download that fails is explained', async () => {
  await page.route('**/*.snapshot', (route) => route.fulfill({ status: 503 }));
  await page.goto(origin);
  await expect.poll(() => page.getByRole('alert').textContent(), PATIENCE).toContain('status 503');
  await page.unrouteAll();
});

test('the first visit shows progress, and the second downloads no dictionary', async () => {
  await page.addInitScript(() => {
    window.labels = [];
    const record = () => window.labels.push(document.getElementById('progress-label')?.textContent);
    new MutationObserver(record).observe(document, { childList: true, subtree: true });
  });
  await page.goto(origin);
  await page.getByText('Works offline').waitFor();
  expect(await page.evaluate(() => window.labels)).toContainEqual(expect.stringMatching(/^Downloading.* MB$/));
  await page.reload();
  await page.getByText('117,791 entries').waitFor();
  expect(requests.filter((url) => url.endsWith('.snapshot'))).toHaveLength(1);
});

test('searches as you type, with highlights, typos and the time', async () => {
  await type('molten lav');
  expect(await headwords()).toContain('volcanic glass');
  expect(await page.locator('#hits mark').allTextContents()).toEqual(expect.arrayContaining(['molten', 'lava']));
  expect(await page.textContent('#time')).toMatch(/^Fondant · [\d.]+ ms$/);
  await type('serendipty');
  expect((await headwords())[0]).toBe('serendipity');
  await page.getByLabel('Forgive typos').uncheck();
  await expect.poll(() => page.getByRole('status').textContent(), PATIENCE).toBe('No entries');
});

test('the entry that is named comes first, in its first sense', async () => {
  await page.getByLabel('Forgive typos').check();
  await type('sailing vesel');
  expect((await headwords())[0]).toBe('sailing vessel, sailing ship');
  await type('ice cream');
  expect((await headwords())[0]).toBe('ice cream, icecream');
  await type('dog');
  expect((await headwords())[0]).toBe('dog, domestic dog, Canis familiaris');
  await page.getByLabel('Forgive typos').uncheck();
});

test('facets narrow the entries, by keyboard', async () => {
  await type('run');
  const verbs = page.getByRole('button', { name: /^verb/ });
  const [count] = (await verbs.textContent()).match(/\d+/);
  await verbs.press('Enter');
  await page.getByRole('button', { name: /^verb/, pressed: true }).waitFor();
  expect(await page.textContent('#count')).toBe(`${count} entries`);
  expect(new Set(await page.locator('.grammar i').allTextContents())).toEqual(new Set(['verb']));
  await page.keyboard.press('Space');
  await page.getByRole('button', { name: /^noun/ }).waitFor();
});

test('related words lead on, by keyboard', async () => {
  await type('volcanic glass');
  expect(await page.locator('.entry').first().getByRole('link').allTextContents()).toContain('obsidian');
  for (const key of ['ArrowDown', 'Tab', 'Enter']) await page.keyboard.press(key);
  expect(await page.inputValue('#query')).toBe('volcanic rock');
  await page.goBack();
  await expect.poll(() => page.inputValue('#query'), PATIENCE).toBe('volcanic glass');
});

test('fits a phone', async () => {
  await page.setViewportSize({ width: 320, height: 640 });
  await type('light');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(320);
});

test('works with the network off', async () => {
  stopServer();
  await profile.context.setOffline(true);
  await page.goto(`${origin}/?q=molten+lava`);
  await expect.poll(headwords, PATIENCE).toContain('volcanic glass');
  expect(await page.getByLabel('Compare with MiniSearch').isEnabled()).toBe(hasMiniSearch());
  expect(errors).toEqual([]);
});

// `npm run demo` installs it. Until then the switch is disabled, which the test above checks.
if (hasMiniSearch()) {
  test('runs the same keystrokes through MiniSearch, offline too', async () => {
    await page.getByLabel('Forgive typos').uncheck();
    await page.getByLabel('Compare with MiniSearch').check();
    await page.getByRole('radio', { name: 'MiniSearch' }).check();
    await expect.poll(() => page.textContent('#time'), PATIENCE).toMatch(/^MiniSearch/);
    expect(await headwords()).toContain('volcanic glass');
    expect(await page.locator('#chart kbd').count()).toBe('molten lava'.length);
    expect(await page.locator('#comparison td:last-child').allTextContents()).toEqual(['4', '4']);
  });
}
