// test/package/runners.test.js has the same under Jest and jsdom, and with more faked.
import { generateKeyPairSync } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { openSession } from 'fondant-search';
import { connectSession, startHost } from 'fondant-search/platform';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { temporaryFolder } from '../support/folders.js';
import { Note, notes } from '../support/notes.js';

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(0.5);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test('calls to a worker that are made side by side each get their own answer', async () => {
  const session = await openSession({ database: 'notes' });
  await session.setSchema({ schemas: [Note] });
  const puts = await Promise.all([1, 2, 3].map((count) => session.put(notes(count * 10, count))));
  expect(puts.map(({ successes }) => successes.size)).toEqual([1, 2, 3]);
  await session.close();
});

test('long inline work lets other tasks run while the timers stand still', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setImmediate'] });
  const session = await openSession({ database: 'notes', thread: 'inline' });
  await session.setSchema({ schemas: [Note] });
  let hasRun = false;
  const { port1, port2 } = new MessageChannel();
  port1.once('message', () => {
    hasRun = true;
  });
  port2.postMessage('');
  await session.put(notes(0, 50_000));
  expect(hasRun).toBe(true);
  await session.close();
});

test('an observer finds its host again after a restart', async () => {
  const folder = temporaryFolder();
  const [path, socket] = [join(folder, 'index'), join(folder, 'socket')];
  const { privateKey } = generateKeyPairSync('ed25519');
  let host = await startHost({ path, socket });
  const session = await connectSession({ socket, packageName: 'app', privateKey, database: 'notes' });
  await session.setSchema({ schemas: [Note] });
  let isHeard = false;
  session.observe(() => {
    isHeard = true;
  });
  await session.getSchema();
  await host.close();

  host = await startHost({ path, socket });
  const alias = join(folder, 'alias');
  symlinkSync(socket, alias);
  // Another address makes a connection of its own, so the observer has only its timer to wake it.
  const writer = await connectSession({
    socket: alias,
    packageName: 'app',
    privateKey,
    database: 'notes',
  });
  while (!isHeard) await writer.put(notes(0, 1));
  await Promise.all([writer.close(), session.close()]);
  await host.close();
});
