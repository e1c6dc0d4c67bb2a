import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { GenericDocument, openSession } from 'fondant-search';
import { describe, expect, test } from 'vitest';
import { ADDRESS, CREATED, DOCUMENTS, SCHEMA } from '../fixtures/format-1/contents.js';
import { BLOCK_DOCUMENTS } from '../fixtures/format-2/blocks.js';
import { closedLater } from '../support/database.js';
import { filesUnder, temporaryFolder } from '../support/folders.js';
import { all, idsOf } from '../support/results.js';
import { formatVersionOf } from './versions.js';

const fixture = (format, name) => new URL(`../fixtures/format-${format}/${name}`, import.meta.url);
const open = (options) => closedLater(openSession({ ...ADDRESS, thread: 'inline', ...options }));

function copyOfStored(format) {
  const path = temporaryFolder();
  cpSync(fixture(format, 'stored'), path, { recursive: true });
  return path;
}

async function expectContents(session) {
  expect(await session.getSchema()).toEqual(SCHEMA);
  const results = await all(session.search('', { rankingStrategy: 'none', order: 'ascending' }));
  expect(idsOf(results)).toEqual(Object.keys(DOCUMENTS));
  for (const { document } of results) {
    expect(document.equals(new GenericDocument(DOCUMENTS[document.id])), document.id).toBe(true);
  }

  const { meaning, sketch } = DOCUMENTS.full.properties;
  const queries = [
    'riv',
    '河流',
    'tags:"Field guide"',
    'copies > 4611686018427387904',
    'price < 13',
    'author.email:heron',
    'editor.name:otter',
    'semanticSearch(getEmbeddingParameter(0), 0.9)',
    'semanticSearch(getEmbeddingParameter(1), 0.9)',
  ];
  for (const query of queries) {
    expect(idsOf(await all(session.search(query, { embeddingParameters: [meaning, sketch] }))), query).toEqual([
      'full',
    ]);
  }
  expect(idsOf(await all(session.searchText('runs')))).toEqual(['full']);

  const best = async (spec) => (await session.search('', spec).getNextPage())[0];
  expect((await best({ rankingStrategy: 'usageCount' })).rankingSignal).toBe(2);
  expect((await best({ rankingStrategy: 'usageLastUsedTimestamp' })).rankingSignal).toBe(CREATED + 2);
  const joinSpec = { childPropertyExpression: 'book', aggregationScoringStrategy: 'resultCount' };
  expect(idsOf((await best({ joinSpec })).joinedResults)).toEqual(['review']);
}

const fileIn = (path, wanted) =>
  join(
    path,
    Object.keys(filesUnder(path)).find((name) => name.endsWith(wanted)),
  );

describe.for([1, 2])('format %i', (format) => {
  test.for(['with', 'without'])('a database opens whole %s its index, and can be written', async (index) => {
    const path = copyOfStored(format);
    if (index === 'without') rmSync(fileIn(path, 'index'));
    const session = await open({ path });
    await expectContents(session);
    await session.compact();
    await session.close();
    await expectContents(await open({ path }));
  });

  test('a database has no damage', async () => {
    expect((await open({ path: copyOfStored(format), recover: true })).recoveryReport.damage).toEqual([]);
  });

  test.for(['in memory', 'on a path'])('a snapshot opens whole %s', async (where) => {
    const snapshot = readFileSync(fixture(format, 'snapshot.bin'));
    await expectContents(await open({ snapshot, path: where === 'on a path' ? temporaryFolder() : undefined }));
  });

  test('a database opens read-only as it is', async () => {
    const path = copyOfStored(format);
    const before = filesUnder(path);
    const session = await open({ path, readOnly: true });
    await expectContents(session);
    await session.close();
    expect(filesUnder(path)).toEqual(before);
  });

  test('a database that has lost its manifest is recovered whole', async () => {
    const path = copyOfStored(format);
    rmSync(fileIn(path, 'manifest'));
    await expectContents(await open({ path, recover: true }));
  });

  test('whatever is opened is written in format 2', async () => {
    const snapshot = readFileSync(fixture(format, 'snapshot.bin'));
    expect(formatVersionOf(snapshot)).toBe(format);
    for (const options of [{ path: copyOfStored(format) }, { path: temporaryFolder(), snapshot }, { snapshot }]) {
      const session = await open(options);
      if (options.path) expect(formatVersionOf(readFileSync(fileIn(options.path, 'manifest')))).toBe(2);
      const exported = await session.exportSnapshot();
      expect(formatVersionOf(exported)).toBe(2);
      await expectContents(await open({ snapshot: exported }));
    }
  });
});

test('the compressed blocks of format 2 open whole, with their index and without it', async () => {
  const snapshot = readFileSync(fixture(2, 'blocks.bin'));
  expect(snapshot.includes('stands in the river')).toBe(false);
  const path = temporaryFolder();
  for (const options of [{ path, snapshot }, { path }]) {
    const session = await open(options);
    const results = await all(session.search('', { rankingStrategy: 'none', order: 'ascending' }));
    expect(results.map(({ document }) => ({ ...document.properties }))).toEqual(
      BLOCK_DOCUMENTS.map(({ properties }) => properties),
    );
    await session.close();
    rmSync(fileIn(path, 'index'));
  }
});
