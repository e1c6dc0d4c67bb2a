import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { openSession } from 'fondant-search';
import { describe, expect, onTestFinished, test } from 'vitest';
import { closedLater } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { canImitate, FAKE_TIME, FLOCK, MAC, NO_FLOCK, noModes, noSockets, O_EXLOCK, runOn } from './systems.js';

const SYSTEMS = {
  Linux: [],
  'Linux without flock': [NO_FLOCK],
  'a mount without sockets': [noSockets('ENOTSUP')],
  'a mount without modes, and no flock': [noModes('EINVAL'), NO_FLOCK],
  'a mount without sockets or modes, and no flock': [noSockets('EPERM'), noModes('EPERM'), NO_FLOCK],
  macOS: [MAC, O_EXLOCK, NO_FLOCK],
  'macOS, on a volume that ignores O_EXLOCK': [MAC, NO_FLOCK],
};
const NEITHER = SYSTEMS['a mount without sockets or modes, and no flock'];

/** Tries to open at the start and for each empty line, and runs any other line. */
const CONTENDER = `
  import { createInterface } from 'node:readline';
  const options = { database: 'notes', path: input.path, thread: input.thread ?? 'inline' };
  let session;
  const open = () => fondant.openSession(options).then((opened) => (session = opened) && 'open', ({ code }) => code);
  console.log(await open());
  for await (const line of createInterface({ input: process.stdin })) console.log(await (line ? eval(line) : open()));`;

const open = (path) => openSession({ database: 'notes', path, thread: 'inline' });
const contend = (system, path, launcher) => runOn(system, CONTENDER, { path }, launcher);
const claimsIn = (path) => fs.readdirSync(join(path, 'lock')).sort();

function ask(program, line = '') {
  program.send(line);
  return program.nextLine();
}

function oddFilesIn(path) {
  const entries = fs.readdirSync(path, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => !entry.isFile() && !entry.isDirectory()).map(({ name }) => name);
}

async function expectTurns(path, owner, startRival) {
  expect(await owner.nextLine()).toBe('open');
  owner.kill('SIGSTOP');
  const rival = startRival();
  expect(await rival.nextLine()).toBe('UNAVAILABLE');
  await owner.kill();
  expect(await ask(rival)).toBe('open');
  await ask(rival, 'session.close()');
  expect(claimsIn(path)).toEqual([]);
}

describe.runIf(canImitate)('a suspended owner keeps its path, and a killed one frees it', () => {
  const pairs = Object.keys(SYSTEMS).map((name) => [name, name]);
  for (const name of ['Linux without flock', 'a mount without sockets or modes, and no flock']) {
    pairs.push([name, 'Linux'], ['Linux', name]);
  }
  pairs.push(['Linux without flock', 'a mount without sockets or modes, and no flock']);

  test.for(pairs)('on %s, against %s', async ([first, second]) => {
    const path = join(temporaryFolder(), 'longer-than-a-socket-address-'.repeat(4));
    const link = join(temporaryFolder(), 'link');
    fs.symlinkSync(path, link);
    await expectTurns(path, contend(SYSTEMS[first], path), () => contend(SYSTEMS[second], link));
  });

  test.for(['Linux', 'Linux without flock'])('under fake timers and a fixed Math.random, on %s', async (name) => {
    const [path, system] = [temporaryFolder(), [...SYSTEMS[name], FAKE_TIME]];
    await expectTurns(path, contend(system, path), () => contend(system, path));
  });

  test('where the flock command succeeds without locking', async () => {
    const [path, commands] = [temporaryFolder(), temporaryFolder()];
    fs.writeFileSync(join(commands, 'flock'), '#!/bin/sh\n', { mode: 0o755 });
    const system = [`process.env.PATH = ${JSON.stringify(commands)};`];
    await expectTurns(path, contend(system, path), () => contend(system, path));
  });

  test('on a disk with no room for another folder', async () => {
    const path = temporaryFolder();
    const system = [`wrap('mkdtempSync', () => { throw failure('ENOSPC'); });`];
    await expectTurns(path, contend(system, path), () => contend([NO_FLOCK], path));
  });
});

describe.runIf(canImitate)('one owner', () => {
  test('on macOS holds a lock that other programs see', async () => {
    const path = temporaryFolder();
    expect(await contend(SYSTEMS.macOS, path).nextLine()).toBe('open');
    expect(spawnSync(FLOCK, ['-n', join(path, 'lock'), 'true']).status).toBe(1);
  });

  test('among unlike processes that start at once', async () => {
    const path = temporaryFolder();
    const systems = [[], [NO_FLOCK], NEITHER, [NO_FLOCK], NEITHER];
    const outcomes = await Promise.all(systems.map((system) => contend(system, path).nextLine()));
    expect(outcomes.sort()).toEqual([...Array(4).fill('UNAVAILABLE'), 'open']);
  });

  test.for([
    ['flock', []],
    ['a socket', [NO_FLOCK]],
    ['neither', NEITHER],
  ])('among threads, until its thread is stopped (%s)', async ([, system]) => {
    const program = runOn(
      system,
      `import { Worker } from 'node:worker_threads';
       const options = { database: 'notes', path: input.path, thread: 'inline' };
       const source = process.execArgv.at(-1).replace(/import { Worker }.*/s, '') + \`
         await fondant.openSession(\${JSON.stringify(options)});
         (await import('node:worker_threads')).parentPort.on('message', () => {}).postMessage('open');\`;
       const thread = new Worker(source, { eval: true, execArgv: ['--input-type=module'] });
       const open = () => fondant.openSession(options).then(() => 'open', ({ code }) => code);
       const outcomes = [await new Promise((resolve) => thread.once('message', resolve)), await open()];
       await thread.terminate();
       console.log([...outcomes, await open()].join());`,
      { path: temporaryFolder() },
    );
    expect(await program.nextLine()).toBe('open,UNAVAILABLE,open');
  });
});

const CONTAINER = ['unshare', '--map-root-user', '--net', '--pid', '--mount-proc', '--kill-child'];
const hasContainers = canImitate && spawnSync(CONTAINER[0], [...CONTAINER.slice(1), 'true']).status === 0;

describe.runIf(hasContainers)('containers that share only the folder', () => {
  test.for([
    ['Linux', 'Linux'],
    ['a mount without sockets', 'a mount without sockets'],
    ['Linux without flock', 'Linux without flock'],
    ['Linux without flock', 'Linux'],
  ])('take turns: %s, then %s', async ([first, second]) => {
    const path = temporaryFolder();
    await expectTurns(path, contend(SYSTEMS[first], path, CONTAINER), () => contend(SYSTEMS[second], path, CONTAINER));
  });

  test('one that cannot see whether the owner lives stays out, and says what to remove', async () => {
    const path = temporaryFolder();
    await closedLater(open(path));
    const rival = contend([NO_FLOCK], path, CONTAINER);
    expect(await rival.nextLine()).toBe('UNAVAILABLE');
    const message = await ask(rival, 'fondant.openSession(options).catch(({ message }) => message)');
    expect(message).toContain(`remove ${join(path, 'lock', claimsIn(path)[0])}`);
  });
});

describe.runIf(canImitate)('the folder', () => {
  test('can be copied while it is open, and the copy is not locked', async () => {
    const [path, copy] = [temporaryFolder(), temporaryFolder()];
    await closedLater(open(path));
    expect(oddFilesIn(path)).toEqual([]);
    fs.cpSync(path, copy, { recursive: true });
    expect(await contend([NO_FLOCK], copy).nextLine()).toBe('open');
  });

  const endings = ['worker', 'inline'].flatMap((thread) => [
    ...['', 'process.exit()'].flatMap((ending) => [
      ['Linux', thread, ending],
      ['Linux without flock', thread, ending],
    ]),
    ['Linux', thread, 'process.kill(process.pid, 9)'],
  ]);
  test.for(endings)('keeps only files and folders on %s (%s) after a program ends: %s', async ([name, thread, end]) => {
    const path = join(temporaryFolder(), 'longer-than-a-socket-address-'.repeat(4));
    const source = `await fondant.openSession({ database: 'notes', ...input }); fs.writeSync(1, 'open\\n'); ${end}`;
    const program = runOn(SYSTEMS[name], source, { path, thread });
    expect(await program.nextLine()).toBe('open');
    await program.ended;
    expect(oddFilesIn(path)).toEqual([]);
    await (await open(path)).close();
    expect(claimsIn(path)).toEqual([]);
  });
});

async function listenIn(path, name) {
  fs.mkdirSync(join(path, 'lock'), { recursive: true });
  const server = createServer((socket) => socket.destroy()).listen(join(path, 'new'));
  onTestFinished(() => server.close());
  await once(server, 'listening');
  // Renamed, its file outlasts it.
  fs.renameSync(join(path, 'new'), join(path, 'lock', name));
  return () => once(server.close(), 'close');
}

describe.skipIf(process.platform === 'win32')('what is found in the lock folder', () => {
  test('is left alone unless it is a claim', async () => {
    const path = temporaryFolder();
    for (const name of ['app.sock', 'app']) await (await listenIn(path, name))();
    const lock = (name) => join(path, 'lock', name);
    for (const name of ['notes.txt', 'k3j2h1g0f9', 'owner-flock-1.1-1.1.1-abcdef']) fs.writeFileSync(lock(name), name);
    for (const name of ['empty', 'owner-flock-1.1-1.1.1-filled/inner']) fs.mkdirSync(lock(name), { recursive: true });
    fs.symlinkSync('nowhere', lock('a1b2c3d4e5'));
    const before = claimsIn(path);
    await (await open(path)).close();
    expect(claimsIn(path)).toEqual(before);
  });

  test("version 0.1's socket is respected while it listens, and removed afterwards", async () => {
    const path = temporaryFolder();
    const stop = await listenIn(path, 'k3j2h1g0f9');
    await expect(open(path)).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    await stop();
    await (await open(path)).close();
    expect(claimsIn(path)).toEqual([]);
  });

  test('keeps version 0.1 out, which gets in only if it can remove every entry as a file', async () => {
    const path = temporaryFolder();
    await closedLater(open(path));
    expect(() => fs.rmSync(join(path, 'lock', claimsIn(path)[0]), { force: true })).toThrow(/directory/);
  });
});

describe.runIf(canImitate)('a host', () => {
  const HOST = `
    const host = await platform.startHost(input).catch((error) => error);
    console.log(host.code ?? 'ready');
    process.stdin.on('data', async (line) => console.log(await eval(String(line))));`;
  const placeIn = (folder) => ({ path: join(folder, 'index'), socket: join(folder, 'socket') });

  test.for(['EINVAL', 'ENOTSUP', 'EPERM'])('starts where chmod gives %s', async (code) => {
    const host = runOn([noModes(code), noSockets(code)], HOST, placeIn(temporaryFolder()));
    expect(await host.nextLine()).toBe('ready');
  });

  test('does not start if it fails to protect its files', async () => {
    expect(await runOn([noModes('EIO')], HOST, placeIn(temporaryFolder())).nextLine()).toBe('IO_ERROR');
  });

  test.for(['macOS', 'macOS, on a volume that ignores O_EXLOCK'])('keeps its socket until killed: %s', async (name) => {
    const place = placeIn(temporaryFolder());
    const startRival = () => runOn(SYSTEMS[name], HOST, { ...place, path: temporaryFolder() }).nextLine();
    const host = runOn(SYSTEMS[name], HOST, place);
    expect(await host.nextLine()).toBe('ready');
    expect(await startRival()).toBe('UNAVAILABLE');
    await host.kill();
    expect(await startRival()).toBe('ready');
  });

  test('removes its socket on process.exit()', async () => {
    const folder = temporaryFolder();
    const host = runOn([], HOST, placeIn(folder));
    expect(await host.nextLine()).toBe('ready');
    await ask(host, 'process.exit()');
    expect(oddFilesIn(folder)).toEqual([]);
  });

  test('drops a client that never proves itself, under fake timers', async () => {
    const host = runOn([FAKE_TIME], HOST, { ...placeIn(temporaryFolder()), stallTimeoutMillis: 50 });
    expect(await host.nextLine()).toBe('ready');
    const dawdler = `new Promise((resolve) => {
      const socket = net.connect(input.socket).on('data', () => {}).on('close', () => resolve('dropped'));
    })`;
    expect(await ask(host, dawdler.replaceAll('\n', ''))).toBe('dropped');
  });
});
