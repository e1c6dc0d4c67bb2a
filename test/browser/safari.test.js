// What Safari does, acted out in Chromium.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { idsIn, openIn, putIn, useSite } from './site.js';

const site = useSite();
const worker = '/closing-worker.js';

/**
 * Runs before the engine. An order `{ method, after, times }` closes all real handles just before each of the next
 * `times` calls of that method, having let `after` of them pass. With `isRefusal` the call fails and nothing closes.
 */
function closeHandlesOnOrder() {
  const handles = new Set();
  let order = { times: 0 };
  const closeAll = () => {
    for (const handle of handles) handle.close();
    handles.clear();
  };
  addEventListener('message', ({ data, ports }) => {
    if (!data.order) return;
    ports[0].postMessage(order.times);
    order = data.order;
    if (order.isNow) closeAll();
  });
  const { createSyncAccessHandle } = FileSystemFileHandle.prototype;
  FileSystemFileHandle.prototype.createSyncAccessHandle = async function () {
    const handle = await createSyncAccessHandle.call(this);
    handles.add(handle);
    for (const method of ['read', 'write', 'flush']) {
      const original = handle[method].bind(handle);
      handle[method] = (...parameters) => {
        if (order.method === method && order.times > 0 && order.after-- <= 0) {
          order.times--;
          if (order.isRefusal) throw new DOMException('Failed to write to file', 'InvalidStateError');
          closeAll();
        }
        return original(...parameters);
      };
    }
    return handle;
  };
}

beforeAll(() => {
  const engine = readFileSync(new URL('../../dist/worker/fondant-worker.js', import.meta.url));
  site.routes[worker] = { body: `(${closeHandlesOnOrder})();${engine}` };
});

/** Resolves with how many times the order before this one had left. */
const order = (tab, details) =>
  tab.evaluate((all) => {
    const { port1, port2 } = new MessageChannel();
    workers[0].postMessage({ order: { after: 0, times: 1, ...all } }, [port2]);
    return new Promise((resolve) => {
      port1.onmessage = ({ data }) => resolve(data);
    });
  }, details);

const closeNow = (tab) => order(tab, { isNow: true, times: 0 });
const expectCarriedOut = async (tab) => expect(await order(tab, { times: 0 })).toBe(0);

const usageIn = (tab) =>
  tab.evaluate(
    async () => (await session.search('', { rankingStrategy: 'usageCount' }).getNextPage())[0].rankingSignal,
  );

async function tabWith(path) {
  const tab = await site.newTab();
  await openIn(tab, path, { worker });
  return tab;
}

test('reads, writes and observers carry on after the handles are closed', async () => {
  const tab = await tabWith('idle');
  await tab.evaluate(() => {
    globalThis.heard = [];
    session.observe(({ ids }) => heard.push(...ids));
  });
  await putIn(tab, 'a');
  await closeNow(tab);
  expect(await idsIn(tab)).toEqual(['a']);
  await closeNow(tab);
  await putIn(tab, 'b');
  await closeNow(tab);
  await tab.evaluate(async () => (await openNotes({ path: 'idle', database: 'other' })).close());
  expect(await tab.evaluate(() => heard)).toEqual(['a', 'b']);
  await tab.reload();
  await openIn(tab, 'idle');
  expect(await idsIn(tab)).toEqual(['a', 'b']);
});

test.for([
  ['write', 0],
  ['write', 7],
  ['write', 20],
  ['flush', 0],
  ['flush', 2],
  ['read', 0],
])('each write applies once if the handles close at a %s, after %i', async ([method, after]) => {
  const path = `busy-${method}-${after}`;
  const tab = await tabWith(path);
  await putIn(tab, 'used');
  await order(tab, { method, after });
  await tab.evaluate(() => {
    const use = () => Array.from({ length: 10 }, () => session.reportUsage({ documentId: 'used' }));
    const many = Array.from({ length: 20_000 }, (_, i) => note(`n${i}`, `common word${i}`));
    return Promise.all([...use(), session.put(many), session.requestFlush(), session.compact(), ...use()]).then(
      () => {},
    );
  });
  await expectCarriedOut(tab);
  await tab.reload();
  await openIn(tab, path);
  expect(await usageIn(tab)).toBe(20);
  expect(await tab.evaluate(() => session.search('common').getCount())).toBe(20_000);
});

test('an owner that has lost its files opens no others while someone else has the lock file', async () => {
  const tab = await tabWith('taken-over');
  await closeNow(tab);
  const folders = await tab.evaluate(async () => {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('taken-over');
    const holder = await (await folder.getFileHandle('lock')).createWritable();
    const list = async () => (await Array.fromAsync((await folder.getDirectoryHandle('package-app')).keys())).sort();
    const opening = openNotes({ path: 'taken-over', database: 'other' });
    // The engine asks for the lock file again only once it has given up the opening.
    await new Promise((resolve) => setTimeout(resolve, 1000));
    const meanwhile = await list();
    await holder.abort();
    await opening;
    return [meanwhile, await list()];
  });
  expect(folders).toEqual([['database-notes'], ['database-notes', 'database-other']]);
});

test('a waiting tab takes over from an owner whose handles closed', async () => {
  const [owner, follower] = [await tabWith('handed'), await tabWith('handed')];
  await putIn(follower, 'a');
  await closeNow(owner);
  await putIn(owner, 'b');
  await putIn(follower, 'c');
  expect(await follower.evaluate(() => owns('handed'))).toBe(true);
  expect(await idsIn(owner)).toEqual(['a', 'b', 'c']);
});

test("another tab's writes apply once if the owner's handles close under them", async () => {
  const [owner, follower] = [await tabWith('served'), await tabWith('served')];
  await putIn(follower, 'used');
  await order(owner, { method: 'write', after: 5 });
  await follower.evaluate(() =>
    Promise.all(Array.from({ length: 20 }, () => session.reportUsage({ documentId: 'used' }))),
  );
  await expectCarriedOut(owner);
  expect(await usageIn(owner)).toBe(20);
});

test('a call fails, and does not hang, if the handles close every time', async () => {
  const tab = await tabWith('hopeless');
  await order(tab, { method: 'write', times: 1000 });
  const failure = await tab.evaluate(() => failureOf(session.put([note('a')])));
  expect(failure).toEqual({ code: 'UNAVAILABLE', message: 'The browser keeps closing the files of "/hopeless"' });
});

test('an invalid state from a handle that is still open is an ordinary failure', async () => {
  const tab = await tabWith('refused');
  await order(tab, { method: 'write', isRefusal: true });
  expect((await tab.evaluate(() => failureOf(session.put([note('a')])))).code).toBe('IO_ERROR');
  await putIn(tab, 'b');
  expect(await idsIn(tab)).toEqual(['b']);
});

test('more than 2 GiB of text can be read, though no decoder reads that much', async () => {
  const limitDecoders = () => {
    globalThis.TextDecoder = class {
      total = 0;
      decode({ length }) {
        this.total += length;
        if (this.total >= 2 ** 31) throw new RangeError('Bad value');
        return String(length);
      }
    };
  };
  const tab = await site.newTab({ prepare: (page) => page.addInitScript(limitDecoders) });
  const parcels = await tab.evaluateHandle("import('/dist/parcel.js')");
  const total = await parcels.evaluate(({ defineParcel, string }) => {
    const Text = defineParcel({ text: [1, string] });
    const parcel = Text.encode({ text: 'x'.repeat(1 << 20) });
    return Array.from({ length: 5000 }, () => Number(Text.decode(parcel).text)).reduce((sum, length) => sum + length);
  });
  expect(total).toBe(5000 * 2 ** 20);
});
