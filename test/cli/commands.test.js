import { spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { openSession } from 'fondant-search';
import { connectSession } from 'fondant-search/platform';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND, jsonLines, parseLines, Workspace } from './workspace.js';

const PANS = [
  { id: '007', name: 'Skillet', price: 19.5, text: `${'filler '.repeat(60)}made of cast iron ${'more '.repeat(60)}` },
  { id: '008', name: 'Iron wok', price: 45 },
];

async function indexed(records) {
  const space = new Workspace({ 'a.jsonl': jsonLines(records) });
  await space.fondant('index', 'a.jsonl');
  return space;
}

test('search shows snippets, or documents', async () => {
  const space = await indexed(PANS);
  const { stdout } = await space.fondant('search', 'cast', 'ir');
  expect(stdout).toMatch(/^007 {2}Skillet\n {2}text: …[a-z ]{20,70}\[cast\] \[iron\][a-z ]{20,80}…\n\n1 match in /);
  expect(parseLines((await space.fondant('search', 'wok', '--json')).stdout)).toEqual([PANS[1]]);
  expect((await space.fondant('search', 'copper (')).stdout).toMatch(/^No matches/);
  expect(await space.ids('--query', 'iron AND price > 20')).toEqual(['008']);
  expect(await space.ids('skilet', '--typos', '--filter', 'price < 20')).toEqual(['007']);
  expect(await space.ids('008')).toEqual(['008']);
});

test('bad usage and a malformed query exit with 2', async () => {
  const space = await indexed(PANS);
  for (const [args, message] of [
    [['search', '--query', 'iron AND ('], /position 10/],
    [['search', 'iron', '--limit', '0'], /whole number/],
    [['info', '--jsno'], /--json/],
  ]) {
    expect(await space.attempt(...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  }
  expect(await space.run(['--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Exit codes') });
});

test('reading a database that does not exist says so, and creates nothing', async () => {
  const space = await indexed(PANS);
  const listing = () => readdirSync(space.folder, { recursive: true }).sort();
  const before = listing();
  for (const [args, message] of [
    [['search', 'iron', '--path', 'typo'], /no database in typo/],
    [['export', '--out', 'x.jsonl', '--path', '.'], /no database in \./],
    [['info', '--path', 'db', '--database', 'typo'], /no database "typo" in db; choose --database default/],
    [['index', 'typo.csv', '--path', 'new'], /Cannot read typo\.csv: no such file/],
  ]) {
    expect(await space.run(args)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  }
  expect(listing()).toEqual(before);
});

test('no control character of a document, key or file name reaches the output', async () => {
  const controls = '\x1b[31m\x07\x9b\x7f\u202e\r';
  const record = { id: `a${controls}`, [`key${controls}`]: 'x', text: `red${controls} lamp` };
  const file = `list\x1b[2J.jsonl`;
  const space = new Workspace({ [file]: `${jsonLines([record])}broken${controls}\n` });
  const results = [
    await space.fondant('index', file, '--skip-invalid'),
    await space.fondant('search', 'lamp'),
    await space.fondant('info'),
    await space.fondant('info', '--json'),
    await space.fondant('export'),
  ];
  for (const { stdout, stderr } of results)
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(parseLines(results.at(-1).stdout)[0]).toMatchObject({ id: record.id, text: record.text });
});

test('a reader that leaves early is no failure', async () => {
  const space = await indexed(Array.from({ length: 2000 }, (_, id) => ({ id, text: 'word '.repeat(100) })));
  for (const args of [['export'], ['search', 'word', '--json', '--limit', '2000']]) {
    const child = spawn(process.execPath, [COMMAND, ...args, '--path', space.path('db')]);
    child.stdout.once('data', () => child.stdout.destroy());
    const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect({ code, stderr: stderr.join('') }).toEqual({ code: 0, stderr: '' });
  }
});

test('a snapshot opens in the library', async () => {
  const space = await indexed(PANS);
  await space.fondant('export', '--out', 'pans.snapshot');
  const session = await openSession({ database: 'site', snapshot: readFileSync(space.path('pans.snapshot')) });
  onTestFinished(() => session.close());
  expect(await session.searchText('iron').getCount()).toBe(2);
});

test('JSON Lines index back to the same documents', async () => {
  const space = new Workspace();
  const values = {
    id: ['string', '007'],
    tags: ['string', ['12', '']],
    count: ['long', 2n ** 62n + 1n],
    mass: ['double', 2 ** 62 + 1024],
    data: ['bytes', Uint8Array.of(0, 255)],
    vector: ['embedding', { modelSignature: 'm', values: [0.1, 1e-9] }],
  };
  const mapValues = (pick) => Object.fromEntries(Object.entries(values).map(([name, pair]) => [name, pick(pair)]));
  await space.withSession(async (session) => {
    const properties = mapValues(([type]) => ({ type, cardinality: 'repeated' }));
    await session.setSchema({ schemas: [{ schemaType: 'Thing', properties }] });
    const rich = { namespace: 'mine', score: 3, ttlMillis: 1e12, properties: mapValues(([, value]) => value) };
    const documents = [rich, {}].map((rest) => ({ schemaType: 'Thing', id: 'a', ...rest }));
    (await session.put(documents)).checkSuccess();
  });
  await space.fondant('export', '--out', 'all.jsonl');
  space.write({ 'schema.json': (await space.fondant('info', '--json')).stdout });
  const original = (await space.documents()).map(String);
  for (const [path, ...options] of [['inferred'], ['given', '--schema', 'schema.json']]) {
    const { stderr } = await space.run(['index', 'all.jsonl', '--path', path, ...options]);
    expect((await space.documents(path)).map(String), stderr).toEqual(original);
  }
});

test.each(['SIGTERM', 'SIGINT'])('serve answers clients within its limits, and closes on %s', async (signal) => {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  const space = new Workspace({ 'system.pem': publicKey.export({ type: 'spki', format: 'pem' }) });
  const socket = space.path('host.sock');
  const args = ['serve', '--path', 'db', '--socket', socket, '--max-documents', '1', '--system-key', 'system.pem'];
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd: space.folder });
  onTestFinished(() => child.kill('SIGKILL'));
  expect(String(await once(child.stdout, 'data'))).toContain(`Listening on ${socket}`);

  const session = await connectSession({ socket, packageName: 'app', privateKey, database: 'default' });
  await session.setSchema({ schemas: [{ schemaType: 'Note', properties: {} }] });
  const { failures } = await session.put(['a', 'b'].map((id) => ({ schemaType: 'Note', id })));
  expect([...failures.keys()]).toEqual(['b']);
  await session.close();
  expect((await space.fondant('info')).stdout).toContain('1 document');
  space.write({ 'a.csv': 'id\nc\n' });
  expect(await space.attempt('index', 'a.csv')).toMatchObject({ code: 1, stderr: expect.stringContaining('in use') });

  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(existsSync(socket)).toBe(false);
  expect(await space.records()).toEqual([{ id: 'a' }]);
});
