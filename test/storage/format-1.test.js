import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { GenericDocument, openSession } from 'fondant-search';
import { expect, test } from 'vitest';
import { ADDRESS, CREATED, DOCUMENTS, SCHEMA } from '../fixtures/format-1/contents.js';
import { closedLater } from '../support/database.js';
import { filesUnder, temporaryFolder } from '../support/folders.js';
import { all, idsOf } from '../support/results.js';

const FIXTURES = new URL('../fixtures/format-1/', import.meta.url);
const open = (options) => closedLater(openSession({ ...ADDRESS, thread: 'inline', ...options }));

function copyOfStored() {
  const path = temporaryFolder();
  cpSync(new URL('stored', FIXTURES), path, { recursive: true });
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

test.for(['with', 'without'])('a database of format 1 opens whole %s its index, and can be written', async (index) => {
  const path = copyOfStored();
  const indexFile = Object.keys(filesUnder(path)).find((name) => name.endsWith('index'));
  if (index === 'without') rmSync(join(path, indexFile));
  const session = await open({ path });
  await expectContents(session);
  await session.compact();
  await session.close();
  await expectContents(await open({ path }));
});

test('a database of format 1 has no damage', async () => {
  expect((await open({ path: copyOfStored(), recover: true })).recoveryReport.damage).toEqual([]);
});

test.for(['in memory', 'on a path'])('a snapshot of format 1 opens whole %s', async (where) => {
  const snapshot = readFileSync(new URL('snapshot.bin', FIXTURES));
  await expectContents(await open({ snapshot, path: where === 'on a path' ? temporaryFolder() : undefined }));
});
