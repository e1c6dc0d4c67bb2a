import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { measureSize } from '../../bench/size.ts';
import { idsIn, openIn, PAGE, putIn, useSite } from './site.js';

// A name other than localhost makes the loopback server an insecure origin.
const site = useSite({ args: ['--host-resolver-rules=MAP insecure.test 127.0.0.1'] });

const WORKER_FILE = '/worker/fondant-worker.js';
const failureIn = (tab, options) => tab.evaluate((all) => failureOf(openNotes(all)), options);
const unavailable = (text) => ({ code: 'UNAVAILABLE', message: expect.stringContaining(text) });

function tabUnder(policy) {
  site.routes['/policy.html'] = { body: PAGE, headers: { 'content-security-policy': policy } };
  return site.newTab({ url: '/policy.html' });
}

async function expectToWork(tab, path, options) {
  await openIn(tab, path, options);
  await putIn(tab, 'works');
  expect(await idsIn(tab, 'wor')).toEqual(['works']);
}

test('a worker session downloads at most 150 KB', async () => {
  const { gzipBytes, workerFileGzipBytes } = await measureSize();
  expect(gzipBytes).toBeLessThanOrEqual(150_000);
  expect(workerFileGzipBytes).toBeLessThanOrEqual(150_000);
});

test.for([
  [undefined, /worker-source/],
  [WORKER_FILE, /worker\.js/],
])('with worker: %s, worker and inline sessions load one and the same script', async ([worker, expected]) => {
  site.requests.length = 0;
  const tab = await site.newTab();
  await expectToWork(tab, undefined, { worker });
  await expectToWork(tab, undefined, { worker, thread: 'inline' });
  await expectToWork(tab, `script/${Boolean(worker)}`, { worker });
  const scripts = new Set(site.requests.filter((path) => path.includes('worker')));
  expect([...scripts]).toEqual([expect.stringMatching(expected)]);
});

test('the worker option takes a URL or a function, and nothing else', async () => {
  const tab = await site.newTab();
  const outcomes = await tab.evaluate((file) => {
    const options = [
      { worker: new URL(file, location.href) },
      { worker: () => new Worker(file) },
      { worker: () => new Worker(file, { type: 'module' }) },
      { worker: 7 },
      { worker: () => 7 },
      { worker: () => new Worker(file), thread: 'inline' },
    ];
    return Promise.all(options.map((each) => failureOf(openNotes(each))));
  }, WORKER_FILE);
  expect(outcomes.map((outcome) => outcome.code ?? outcome)).toEqual([
    ...Array(3).fill('it succeeded'),
    'INVALID_ARGUMENT',
    'UNAVAILABLE',
    'INVALID_ARGUMENT',
  ]);
});

test('a policy that blocks the worker is named, and the worker file gets past it', async () => {
  const tab = await tabUnder("default-src 'self'");
  expect(await failureIn(tab, {})).toEqual(unavailable('Content Security Policy must allow "worker-src blob:"'));
  expect(await failureIn(tab, { path: 'policy' })).toEqual(unavailable('"worker-src blob:"'));
  expect(await failureIn(tab, { thread: 'inline' })).toEqual(unavailable('"script-src blob:"'));
  await expectToWork(tab, 'policy', { worker: WORKER_FILE });
});

test('a policy that blocks WebAssembly is named', async () => {
  const blocked = await tabUnder("default-src 'self'; worker-src blob:");
  expect(await failureIn(blocked, { path: 'wasm' })).toEqual(unavailable("'wasm-unsafe-eval'"));
  await expectToWork(await tabUnder("script-src 'self' 'wasm-unsafe-eval'; worker-src blob:"), 'wasm');
});

test('under Trusted Types a function starts the worker', async () => {
  const tab = await tabUnder("require-trusted-types-for 'script'");
  expect(await failureIn(tab, {})).toEqual(unavailable('TrustedScriptURL'));
  const outcome = await tab.evaluate((file) => {
    const policy = trustedTypes.createPolicy('search', { createScriptURL: () => file });
    return failureOf(openNotes({ worker: () => new Worker(policy.createScriptURL('')) }));
  }, WORKER_FILE);
  expect(outcome).toBe('it succeeded');
});

test('a worker file that is missing or is some other script is an error', async () => {
  site.routes['/other.js'] = { body: '' };
  const tab = await site.newTab();
  expect(await failureIn(tab, { worker: '/missing.js' })).toEqual(unavailable('not found'));
  expect(await failureIn(tab, { worker: '/other.js', thread: 'inline' })).toEqual(unavailable('some other script'));
  await tab.evaluate(() => {
    const { setTimeout } = globalThis;
    globalThis.setTimeout = (run, _delay, ...rest) => setTimeout(run, 0, ...rest);
  });
  expect(await failureIn(tab, { worker: '/other.js' })).toEqual(unavailable('does not answer'));
});

test('an insecure origin is told why it cannot have a path, and works in memory', async () => {
  const tab = await site.newTab({ url: `${site.origin.replace('127.0.0.1', 'insecure.test')}/index.html` });
  expect(await failureIn(tab, { path: 'insecure' })).toEqual(unavailable('only https and localhost'));
  await expectToWork(tab, undefined);
});

test('a browser that refuses OPFS gives an error that says why', async () => {
  const refuse = "navigator.storage.getDirectory = () => Promise.reject(new DOMException('Denied', 'SecurityError'));";
  const engine = readFileSync(new URL('../../dist/worker/fondant-worker.js', import.meta.url));
  site.routes['/refusing.js'] = { body: refuse + engine };
  const failure = await failureIn(await site.newTab(), { path: 'refused', worker: '/refusing.js' });
  expect(failure).toEqual(unavailable('refuses the origin private file system (OPFS) that `path` needs: Denied'));
});

test('inline with a path is refused in a page, and works in a worker, which then serves the page', async () => {
  site.routes['/app-worker.js'] = {
    body: `
      import { openSession } from '/dist/index.js';
      const session = await openSession({ database: 'notes', path: 'inline', thread: 'inline' });
      onmessage = async () => postMessage(await session.search('').getCount());
      postMessage('open');`,
  };
  const tab = await site.newTab();
  expect(await failureIn(tab, { path: 'inline', thread: 'inline' })).toEqual({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('only inside a dedicated worker'),
  });
  const messages = await tab.evaluate(async () => {
    const worker = new Worker('/app-worker.js', { type: 'module' });
    const next = () => new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
    const first = await next();
    await (await openNotes({ path: 'inline' })).put([note('a'), note('b')]);
    worker.postMessage('count');
    return [first, await next()];
  });
  expect(messages).toEqual(['open', 2]);
});

test.for([undefined, 'dying'])('a worker that dies rejects its calls, with path: %s', async (path) => {
  const tab = await site.newTab();
  await openIn(tab, path);
  await putIn(tab, 'before');
  const failures = await tab.evaluate(async () => {
    workers[0].terminate();
    const pending = await Promise.all([session.getNamespaces(), session.put([note('lost')])].map(failureOf));
    return [...pending, await failureOf(session.getSchema())];
  });
  expect(failures).toEqual(Array(3).fill(unavailable('The search worker has ended')));

  await tab.evaluate(() => session.close());
  await openIn(tab, path);
  expect(await idsIn(tab)).toEqual(path ? ['before'] : []);
});
