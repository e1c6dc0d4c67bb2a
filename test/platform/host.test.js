import { createHash, generateKeyPairSync } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openSession } from 'fondant-search';
import { certificateOf, connectSession, startHost } from 'fondant-search/platform';
import { describe, expect, test, vi } from 'vitest';
import { closedLater } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { Note, notes, stateOf, textNote } from '../support/notes.js';
import { runProgram } from '../support/programs.js';
import { all, idsOf } from '../support/results.js';
import { App, HOST_PROGRAM, hostHere, placeIn } from './hosts.js';

const app = new App('app');
const code = (expected) => ({ code: expected });

async function hostProcess(place) {
  const program = runProgram(HOST_PROGRAM, place);
  expect(await program.nextLine()).toBe('ready');
  return program;
}

async function notesOf(place, who = app, database = 'notes') {
  const session = await who.session(place, database);
  await session.setSchema({ schemas: [Note] });
  return session;
}

describe('identity', () => {
  test('a certificate is the SHA-256 of the public key', () => {
    const digest = createHash('sha256').update(app.publicKey.export({ type: 'spki', format: 'der' }));
    expect([certificateOf(app.publicKey), certificateOf(app.privateKey)]).toEqual(Array(2).fill(digest.digest('hex')));
  });

  test('a package belongs to its first key, also after the host was killed', async () => {
    const place = placeIn();
    const impostor = new App('app');
    for (const _ of [1, 2]) {
      const host = await hostProcess(place);
      await (await app.globalSession(place)).close();
      await expect(impostor.session(place)).rejects.toMatchObject(code('SECURITY_ERROR'));
      await expect(impostor.globalSession(place)).rejects.toMatchObject(code('SECURITY_ERROR'));
      await host.kill();
    }
  });

  test('of two keys that claim a name at once, one gets it', async () => {
    const place = await hostHere();
    const outcomes = await Promise.allSettled([app, new App('app')].map((each) => each.session(place)));
    expect(outcomes.map(({ reason }) => reason?.code ?? 'open').sort()).toEqual(['SECURITY_ERROR', 'open']);
  });

  test('a damaged certificate frees the name for nobody', async () => {
    const place = await hostHere();
    await (await app.globalSession(place)).close();
    writeFileSync(join(place.path, 'package-app', 'certificate'), '');
    await expect(new App('app').session(place)).rejects.toMatchObject(code('IO_ERROR'));
  });

  test('names that look like paths stay inside the directory', async () => {
    const place = await hostHere();
    await notesOf(place, new App('../up'), '..');
    expect(readdirSync(dirname(place.path)).sort()).toEqual(['index', 'socket']);
  });

  test('only its user can read the files, also those that a local session made', async () => {
    const place = placeIn();
    await (await openSession({ path: place.path, database: 'old', packageName: 'local' })).close();
    await closedLater(startHost(place));
    await (await notesOf(place)).requestFlush();
    const names = readdirSync(place.path, { recursive: true }).filter((name) => !name.startsWith('package-local/'));
    const paths = [place.path, place.socket, ...names.map((name) => join(place.path, name))];
    expect(paths.filter((path) => statSync(path).mode & 0o077)).toEqual([]);
  });

  test('a directory that holds other things keeps its mode', async () => {
    const place = placeIn();
    mkdirSync(join(place.path, 'other'), { recursive: true });
    chmodSync(place.path, 0o755);
    await closedLater(startHost(place));
    expect(statSync(place.path).mode & 0o777).toBe(0o755);
  });
});

describe('bad options', () => {
  test.for([
    [{ limit: {} }, /"limit" is not a known option/],
    [{ limits: { maxDocs: 1 } }, /"maxDocs" is not a known option/],
    [{ limits: { maxDocuments: 0 } }, /limits.maxDocuments must be a whole number/],
    [{ systemKeys: ['abc'] }, /64 hexadecimal digits/],
    [{ systemKeys: [{}] }, /Ed25519 KeyObject/],
    [{ path: '' }, /path must not be empty/],
    [{ socket: 8080 }, /socket must be a string/],
    [{ socket: '\0abstract' }, /socket must be a path/],
    [{ socket: 'long'.repeat(30) }, /this system's limit is/],
  ])('of a host: %j', async ([options, message]) => {
    await expect(startHost({ ...placeIn(), ...options })).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(message),
    });
  });

  test.for([
    ['a public key', { privateKey: app.publicKey }, /not a public one/],
    ['a key of another kind', { privateKey: generateKeyPairSync('x25519').privateKey }, /of type x25519/],
    ['a key as text', { privateKey: app.privateKey.export({ type: 'pkcs8', format: 'pem' }) }, /not a string$/],
    ['an empty package name', { packageName: '' }, /must not be empty/],
    ['a package name with a separator', { packageName: 'a$b' }, /must not contain/],
    ['a long package name', { packageName: 'x'.repeat(9000) }, /longer than the limit/],
    ['no database', { database: undefined }, /database must be a string/],
  ])('of a client: %s', async ([, options, message]) => {
    const connecting = connectSession({ ...app.credentials(await hostHere()), database: 'notes', ...options });
    await expect(connecting).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(message),
    });
  });
});

describe('the socket', () => {
  test('is a file even if its name is a number', async () => {
    const folder = temporaryFolder();
    const program = runProgram(`process.chdir(${JSON.stringify(folder)});${HOST_PROGRAM}`, {
      path: 'index',
      socket: '0',
    });
    expect(await program.nextLine()).toBe('ready');
    expect(statSync(join(folder, '0')).isSocket()).toBe(true);
  });

  test('of a live host is not taken, and neither is its path', async () => {
    const { path, socket } = await hostHere();
    await expect(startHost({ ...placeIn(), socket })).rejects.toMatchObject(code('UNAVAILABLE'));
    await expect(startHost({ ...placeIn(), path })).rejects.toMatchObject(code('UNAVAILABLE'));
    expect((await (await app.session({ socket })).getSchema()).schemas).toEqual([]);
  });

  test('never replaces a regular file, and the refusal frees the path', async () => {
    const place = placeIn();
    writeFileSync(place.socket, 'keep me');
    await expect(startHost(place)).rejects.toThrow('is not a socket');
    expect(readFileSync(place.socket, 'utf8')).toBe('keep me');
    await hostHere({ path: place.path });
  });
});

describe('limits', () => {
  const codesOf = ({ failures }) => Object.fromEntries([...failures].map(([id, error]) => [id, error.code]));

  test('documents are counted over the databases of one package, also after a restart', async () => {
    const limits = { maxDocuments: 3 };
    const { host, path, socket } = await hostHere({ limits });
    const [first, second] = [await notesOf({ socket }), await notesOf({ socket }, app, 'more')];
    await first.put(notes(0, 2));
    await host.close();
    await hostHere({ path, socket, limits });
    await vi.waitFor(() => second.getSchema(), 30_000);

    expect(codesOf(await second.put(notes(0, 2)))).toEqual({ n1: 'OUT_OF_SPACE' });
    expect(codesOf(await first.put(notes(0, 2, { seed: 1 })))).toEqual({});
    expect(codesOf(await (await notesOf({ socket }, new App('other'))).put(notes(0, 3)))).toEqual({});
    await first.remove({ ids: ['n0'] });
    expect(codesOf(await second.put(notes(1, 1)))).toEqual({});
  });

  test('a large document fails alone, and a huge request leaves the session usable', async () => {
    const session = await notesOf(await hostHere({ limits: { maxDocumentBytes: 1000 } }));
    const result = await session.put([textNote('large', 'x'.repeat(1001)), textNote('small', 'x')]);
    expect(codesOf(result)).toEqual({ large: 'OUT_OF_SPACE' });
    const ids = Array(40).fill('x'.repeat(1 << 20));
    await expect(session.remove({ ids })).rejects.toMatchObject(code('INVALID_ARGUMENT'));
    expect(idsOf(await all(session.search('x')))).toEqual(['small']);
  });

  test('a page of results', async () => {
    const session = await notesOf(await hostHere());
    (await session.put([textNote('a', '-'.repeat(1_000_000))])).checkSuccess();
    await expect(session.getByDocumentId({ ids: Array(5000).fill('a') })).rejects.toMatchObject(code('OUT_OF_SPACE'));
    expect(await session.search('').getCount()).toBe(1);
  });

  test('databases', async () => {
    const place = await hostHere({ limits: { maxDatabases: 2 } });
    for (const name of ['one', 'two', 'one']) await app.session(place, name);
    await expect(app.session(place, 'three')).rejects.toMatchObject(code('OUT_OF_SPACE'));
  });

  test('requests in flight: a refused one changes nothing, and other packages go on', async () => {
    const place = await hostHere({ limits: { maxRequestsInFlight: 2 } });
    const [busy, calm] = [await notesOf(place), await notesOf(place, new App('calm'))];
    const burst = Promise.allSettled(notes(0, 100).map((document) => busy.put([document])));
    await calm.put(notes(0, 1));
    const refused = (await burst).filter(({ reason }) => reason);
    expect(new Set(refused.map(({ reason }) => reason.code))).toEqual(new Set(['RATE_LIMITED']));
    expect(await busy.search('').getCount()).toBe(100 - refused.length);
  });

  test('a long put and a migration need room for one request only, and match a local session', async () => {
    const hosted = await notesOf(await hostHere({ limits: { maxRequestsInFlight: 1 } }));
    const local = await closedLater(openSession({ database: 'notes' }));
    await local.setSchema({ schemas: [Note] });
    const onUpgrade = (_from, _to, { id, properties }) => textNote(id, `${properties.text} cedar`);
    for (const session of [hosted, local]) {
      session.observe(() => {});
      (await session.put(notes(0, 1500, { words: 200 }))).checkSuccess();
      await session.setSchema({ schemas: [Note], version: 2, migrators: { Note: { onUpgrade } } });
    }
    expect(await hosted.search('cedar').getCount()).toBe(1500);
    const copy = await closedLater(openSession({ database: 'copy', snapshot: await hosted.exportSnapshot() }));
    expect(await stateOf(copy)).toBe(await stateOf(local));
  });
});

describe('a host that goes away', () => {
  test('is UNAVAILABLE from the start if there is none', async () => {
    await expect(app.session(placeIn())).rejects.toMatchObject(code('UNAVAILABLE'));
  });

  test('by SIGKILL keeps every resolved write, and the session works again once it is back', async () => {
    const place = placeIn();
    let host = await hostProcess(place);
    const session = await notesOf(place);
    const resolved = [];
    let next = 0;
    for (const countAtKill of [20, 45, 90]) {
      const write = async () => {
        for (;;) {
          const id = `n${next++}`;
          await session.put([textNote(id, 'apple')]);
          if (resolved.push(id) === countAtKill) host.kill();
        }
      };
      resolved.length = 0;
      const outcomes = await Promise.allSettled([write(), write(), write()]);
      expect(outcomes.map(({ reason }) => reason.code)).toEqual(Array(3).fill('UNAVAILABLE'));
      await host.ended;
      await expect(session.search('').getNextPage()).rejects.toMatchObject(code('UNAVAILABLE'));
      host = await hostProcess(place);
      (await session.getByDocumentId({ ids: resolved })).checkSuccess();
    }
  });

  test('is found again by a session that only observes', async () => {
    const place = placeIn();
    const host = await hostProcess(place);
    const watcher = new App('watcher');
    const changes = [];
    (await watcher.globalSession(place)).observe((change) => changes.push(change));
    await host.kill();
    await hostProcess(place);
    const session = await app.session(place);
    await session.setSchema({ schemas: [Note], visibility: { Note: { visibleToPackages: [watcher.grant] } } });
    const putAndHear = async () => {
      await session.put([textNote('a', 'apple')]);
      expect(changes.at(-1)).toMatchObject({ packageName: 'app', ids: ['a'] });
    };
    await vi.waitFor(putAndHear, 30_000);
  });

  test('by close() flushes, removes its socket and lets its process end', async () => {
    const place = placeIn();
    const host = await hostProcess(place);
    await (await notesOf(place)).put([textNote('a', 'apple')]);
    expect(await host.kill('SIGTERM')).toEqual([0, null]);
    expect(existsSync(place.socket)).toBe(false);
    // Only in a flushed journal is a missing end an error, not a torn write.
    const journal = join(place.path, 'package-app', 'database-notes', 'journal-a');
    writeFileSync(journal, readFileSync(journal).subarray(0, -4));
    await expect(openSession({ path: place.path, database: 'notes' })).rejects.toThrow('is damaged');
  });
});

test('an idle session lets Node exit, but only after its calls', async () => {
  const { socket } = await hostHere();
  const client = runProgram(
    `import { generateKeyPairSync } from 'node:crypto';
     import { connectSession } from 'fondant-search/platform';
     const { privateKey } = generateKeyPairSync('ed25519');
     const session = await connectSession({ socket: input.socket, packageName: 'app', privateKey, database: 'notes' });
     session.observe(() => {});
     session.getSchema().then(() => console.log('answered'));`,
    { socket },
  );
  expect(await client.nextLine()).toBe('answered');
  expect(await client.ended).toEqual([0, null]);
});
