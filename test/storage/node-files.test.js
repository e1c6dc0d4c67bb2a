// What the engine asks of Node's file system, and what it makes of the answers.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { databaseFolder, temporaryFolder } from '../support/folders.js';
import { Note, notes } from '../support/notes.js';
import { runOn } from './systems.js';

/** Keeps `calls`, as pairs of what was done and to which path. */
const SPY = `
  const [calls, paths] = [[], new Map()];
  wrap('openSync', (open, path, ...rest) => {
    const isNew = !fs.existsSync(path);
    const descriptor = open(path, ...rest);
    paths.set(descriptor, path);
    if (isNew) calls.push(['create', path]);
    return descriptor;
  });
  for (const [name, call] of [['writeSync', 'write'], ['fsyncSync', 'sync'], ['fdatasyncSync', 'sync']]) {
    wrap(name, (real, descriptor, ...rest) => {
      calls.push([call, paths.get(descriptor)]);
      return real(descriptor, ...rest);
    });
  }`;

const WRITER = `
  const session = await fondant.openSession({ database: 'notes', path: input.path, thread: 'inline' });
  await session.setSchema({ schemas: [input.Note] });
  (await session.put(input.notes)).checkSuccess();
  await session.requestFlush();`;

const HOST = `
  const host = await platform.startHost({ path: input.path, socket: input.socket });
  const { privateKey } = (await import('node:crypto')).generateKeyPairSync('ed25519');
  await platform.connectGlobalSession({ socket: input.socket, packageName: 'app', privateKey });`;

/** Resolves with the calls made by the moment that `source` ended, or with the code of its error. */
async function outcomeOf(system, source, path = temporaryFolder()) {
  const program = `
    const outcome = await (async () => { ${source}; return calls; })().catch(({ code }) => code);
    fs.writeFileSync(1, JSON.stringify(outcome) + '\\n');
    process.exit();`;
  const input = { path, socket: join(temporaryFolder(), 'socket'), Note, notes: notes(0, 5) };
  return JSON.parse(await runOn([SPY, ...system], program, input).nextLine());
}

const syncedIn = (calls) => calls.filter(([call]) => call === 'sync').map(([, path]) => path);
const andAbove = (path) => (path === dirname(path) ? [path] : [path, ...andAbove(dirname(path))]);

describe.skipIf(process.platform === 'win32')('syncing', () => {
  test('every file is synced after its last write, before requestFlush() resolves', async () => {
    const path = temporaryFolder();
    const calls = await outcomeOf([], WRITER, path);
    const lastCalls = Object.fromEntries(calls.map(([call, file]) => [file, call]));
    expect(lastCalls[join(databaseFolder(path), 'journal-a')]).toBe('sync');
    expect(Object.keys(lastCalls).filter((file) => lastCalls[file] === 'write')).toEqual([]);
  });

  test("a new database's folder and all above it are synced after its files are made, before any write", async () => {
    const path = join(temporaryFolder(), 'new', 'newer');
    const calls = await outcomeOf([], WRITER, path);
    const kinds = calls.map(([call]) => call);
    const between = calls.slice(kinds.lastIndexOf('create'), kinds.indexOf('write'));
    expect(syncedIn(between)).toEqual(expect.arrayContaining(andAbove(databaseFolder(path))));
  });

  test("a package's certificate and all folders above it are synced before its client is admitted", async () => {
    const folder = join(temporaryFolder(), 'new', 'newer', 'package-app');
    const calls = await outcomeOf([], HOST, dirname(folder));
    expect(syncedIn(calls)).toEqual([join(folder, 'certificate.new'), ...andAbove(folder)]);
  });

  test('a folder above the path that may not be read is passed over', async () => {
    const secret = join(temporaryFolder(), 'secret');
    mkdirSync(secret);
    const system = `wrap('openSync', (open, path, ...rest) => {
      if (path === ${JSON.stringify(secret)}) throw failure('EACCES');
      return open(path, ...rest);
    });`;
    const synced = syncedIn(await outcomeOf([system], WRITER, join(secret, 'index')));
    expect(synced).toEqual(expect.arrayContaining([join(secret, 'index'), dirname(secret)]));
  });

  const failingFolderSync = (code) => `wrap('fsyncSync', (sync, descriptor) => {
    if (fs.fstatSync(descriptor).isDirectory()) throw failure('${code}');
    sync(descriptor);
  });`;

  test.for(['EINVAL', 'ENOTSUP'])("%s from a folder's sync is ignored", async (code) => {
    expect(await outcomeOf([failingFolderSync(code)], WRITER)).toContainEqual([
      'sync',
      expect.stringMatching(/journal/),
    ]);
  });

  test("EIO from a folder's sync is not, nor is EINVAL from a file's", async () => {
    expect(await outcomeOf([failingFolderSync('EIO')], WRITER)).toBe('IO_ERROR');
    expect(await outcomeOf([`wrap('fdatasyncSync', () => { throw failure('EINVAL'); });`], WRITER)).toBe('IO_ERROR');
  });
});

describe.skipIf(process.platform === 'win32')('a spent quota is OUT_OF_SPACE', () => {
  const LINUX = `failure('UNKNOWN', { errno: -122 })`;
  const MACOS = `failure('Unknown system error -69', { errno: -69 })`;

  test.for([
    ['the lock', 'mkdirSync', 'lock$', LINUX, WRITER],
    ["a database's folder", 'mkdirSync', 'database-', MACOS, WRITER],
    ['a new file', 'openSync', 'journal', `failure('Unknown system error -122')`, WRITER],
    ['a write', 'writeSync', '', LINUX, WRITER],
    ['a sync', 'fdatasyncSync', '', `failure('EDQUOT')`, WRITER],
    ["a folder's sync", 'fsyncSync', '', LINUX, WRITER],
    ["a host's folder", 'mkdirSync', '', LINUX, HOST],
    ['a certificate', 'openSync', 'certificate', MACOS, HOST],
  ])('for %s', async ([, call, pattern, error, source]) => {
    const system = `wrap('${call}', (real, file, ...rest) => {
      if (file !== 1 && new RegExp('${pattern}').test(file)) throw ${error};
      return real(file, ...rest);
    });`;
    expect(await outcomeOf([system], source)).toBe('OUT_OF_SPACE');
  });
});
