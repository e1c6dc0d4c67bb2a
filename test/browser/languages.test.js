import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, owns, PAGE, useSite } from './site.js';

const site = useSite();

const WORKER_FILE = '/worker/fondant-worker.js';
const packsAskedFor = () => site.requests.flatMap((path) => path.match(/\/pack-(\w+)-/)?.[1] ?? []);
const unavailable = (text) => ({ code: 'UNAVAILABLE', message: expect.stringMatching(text) });

/** Opens the tab's global `session`, and returns what `failureOf` does. */
function fill(tab, options, language = 'tr', text = 'kitap') {
  const run = ([options, language, text]) => {
    const properties = { text: { ...SCHEMA.properties.text, language } };
    const steps = async () => {
      globalThis.session = await fondant.openSession({ database: 'notes', ...options });
      await session.setSchema({ schemas: [{ ...SCHEMA, properties }] });
      await session.put([note('a', text)]);
    };
    return failureOf(steps());
  };
  return tab.evaluate(run, [options, language, text]);
}

const find = (tab, text = 'kitaplar') => tab.evaluate((typed) => idsOf(session.searchText(typed)), text);

async function expectToStem(tab, options) {
  expect(await fill(tab, options)).toBe('it succeeded');
  expect(await find(tab)).toEqual(['a']);
}

function tabUnder(policy) {
  site.routes['/policy.html'] = { body: PAGE, headers: { 'content-security-policy': policy } };
  return site.newTab({ url: '/policy.html' });
}

test('a pack is downloaded only when it is needed', async () => {
  site.requests.length = 0;
  const tab = await site.newTab();
  await fill(tab, {}, 'en', 'baked 图书馆');
  expect(await find(tab, 'baking')).toEqual(['a']);
  expect(await tab.evaluate(() => idsOf(session.search('图书馆')))).toEqual(['a']);
  expect(site.requests.filter((path) => path.includes('pack'))).toEqual([]);
  expect(await find(tab, '图书馆')).toEqual(['a']);
  await expectToStem(tab, {});
  expect(packsAskedFor()).toEqual(['han', 'tr']);
});

test.for([{ thread: 'inline' }, { worker: WORKER_FILE }, { worker: WORKER_FILE, thread: 'inline' }])(
  'a language needs no set-up with %j',
  async (options) => expectToStem(await site.newTab(), options),
);

test("the owner loads the language of another tab's schema, and so does the next owner", async () => {
  const [owner, follower] = [await site.newTab(), await site.newTab()];
  await fill(owner, { path: 'shared' }, 'en');
  await expectToStem(follower, { path: 'shared' });
  expect(await owns(owner, 'shared')).toBe(true);
  await owner.close();
  await eventually(() => owns(follower, 'shared')).toBe(true);
  expect(await find(follower)).toEqual(['a']);
});

test('without the download, a database stays closed and whole, and a Chinese search goes on', async () => {
  const first = await site.newTab();
  await expectToStem(first, { path: 'offline' });
  await first.evaluate(() => session.close());

  const tab = await site.newTab({ prepare: (page) => page.route('**/pack-*', (route) => route.abort()) });
  expect(await fill(tab, { path: 'offline' })).toEqual(unavailable('Cannot load the language "tr"'));
  await fill(tab, {}, 'en', '图书馆');
  expect(await find(tab, '图书馆')).toEqual(['a']);

  await tab.unrouteAll();
  await tab.evaluate(async () => {
    globalThis.session = await fondant.openSession({ database: 'notes', path: 'offline' });
  });
  expect(await find(tab)).toEqual(['a']);
});

test('a download that stalls does not stop a Chinese search', async () => {
  const tab = await site.newTab({ prepare: (page) => page.route('**/pack-*', () => {}) });
  await fill(tab, {}, 'en', '图书馆');
  expect(await find(tab, '图书馆')).toEqual(['a']);
});

test('a policy that blocks a language is named, and a worker that imports it gets past', async () => {
  const blocked = await tabUnder("script-src 'self' 'wasm-unsafe-eval'; worker-src blob:");
  expect(await fill(blocked, {})).toEqual(unavailable(/"tr".*"script-src blob:".*"fondant-search\/languages\/tr"/));
  await expectToStem(await tabUnder("script-src 'self' blob: 'wasm-unsafe-eval'"), {});

  const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
  await expectToStem(await tabUnder(policy), { worker: WORKER_FILE });
  site.routes['/tr.js'] = { body: readFileSync(new URL('../../dist/languages/tr.js', import.meta.url)) };
  site.routes['/own-worker.js'] = {
    body: `importScripts('/tr.js', '${WORKER_FILE}');`,
    headers: { 'content-security-policy': policy },
  };
  await expectToStem(await tabUnder(policy), { worker: '/own-worker.js' });
});
