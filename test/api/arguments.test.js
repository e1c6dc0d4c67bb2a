// Every call takes its arguments when it is made, also when it has to wait for earlier writes.
import { describe, expect, test } from 'vitest';
import { countOf, openNoteBook } from '../support/database.js';
import { expectRefusal } from '../support/errors.js';
import { Note, notes, Tag, textNote } from '../support/notes.js';
import { allIdsOf, sortedIdsOf } from '../support/results.js';

describe.for(['worker', 'inline'])('behind a long put (%s)', (thread) => {
  async function busy() {
    const session = await openNoteBook({ thread });
    await session.put([textNote('a', 'quince'), textNote('b', 'quince')]);
    session.put(notes(0, 5000));
    return session;
  }

  test('put takes its array, its set and its iterator', async () => {
    const session = await busy();
    const list = [];
    const puts = [];
    for (const [i, make] of [() => list, () => new Set(list), () => list.values()].entries()) {
      list.push(...notes(10_000 * (i + 1), 3000));
      puts.push(session.put(make()));
      list.length = 0;
    }
    expect((await Promise.all(puts)).map(({ successes }) => successes.size)).toEqual([3000, 3000, 3000]);
    expect(await countOf(session)).toBe(14_002);
  });

  test('put takes each document of a generator as it is yielded', async () => {
    const session = await busy();
    function* reusing(document) {
      for (const id of ['c', 'd']) yield Object.assign(document, { id });
    }
    await session.put(reusing(textNote('', 'quince')));
    expect(await sortedIdsOf(session.search('quince'))).toEqual(['a', 'b', 'c', 'd']);
  });

  test.for([
    ['remove', (session, ids) => session.remove({ ids })],
    ['removeByQuery', (session, ids) => session.removeByQuery('', { filterDocumentIds: ids })],
  ])('%s takes its ids', async ([, remove]) => {
    const session = await busy();
    const ids = ['a'];
    const removing = remove(session, ids);
    ids[0] = 'b';
    await removing;
    expect(await allIdsOf(session.search('quince'))).toEqual(['b']);
  });

  test('reportUsage takes its report', async () => {
    const session = await busy();
    const report = { documentId: 'a' };
    const reporting = session.reportUsage(report);
    report.documentId = 'b';
    await reporting;
    expect(await allIdsOf(session.search('quince', { rankingStrategy: 'usageCount' }))).toEqual(['a', 'b']);
  });

  test.for([false, true])('setSchema takes its types (with migrators: %s)', async (isMigration) => {
    const session = await busy();
    const migrators = isMigration ? { Note: { onUpgrade: (_, __, { id }) => textNote(id, 'migrated') } } : {};
    const request = { schemas: structuredClone([Note, Tag]), version: 2, migrators };
    const setting = session.setSchema(request);
    request.schemas[1].properties.name.type = 'long';
    request.schemas.pop();
    delete migrators.Note;
    await setting;
    expect((await session.getSchema()).schemas).toEqual([Note, Tag]);
    expect(await countOf(session, 'migrated')).toBe(isMigration ? 5002 : 0);
  });
});

test('a generator of more than 64 MiB is read on as it is stored, and its error leaves no gap', async () => {
  const session = await openNoteBook({ thread: 'inline' });
  const text = ' '.repeat(1 << 20);
  let count = 0;
  function* failing() {
    while (count < 70) yield textNote(`n${count++}`, text);
    throw new RangeError('The source broke');
  }
  const putting = session.put(failing());
  expect(count).toBe(65);
  await expect(putting).rejects.toThrow(new RangeError('The source broke'));
  const ids = await allIdsOf(session.search('', { rankingStrategy: 'none', order: 'ascending' }));
  expect(ids).toEqual(Array.from({ length: 69 }, (_, index) => `n${index}`));
});

test('a search takes all of its spec, for every page', async () => {
  const session = await openNoteBook();
  await session.put(notes(0, 30));
  const ids = notes(0, 25).map(({ id }) => id);
  const spec = {
    joinSpec: { childPropertyExpression: 'none' },
    filterDocumentIds: [...ids],
    sortBy: [{ path: 'stars' }],
  };
  const expected = await allIdsOf(session.search('', spec));
  const searches = [session.search('', spec), session.searchText('', spec)];
  spec.filterDocumentIds.length = 1;
  spec.sortBy[0].order = 'descending';
  spec.joinSpec.maxJoinedResultCount = -1;
  expect(expected.toSorted()).toEqual(ids.toSorted());
  for (const search of searches) expect(await allIdsOf(search)).toEqual(expected);
});

test('a search takes its vector', async () => {
  const meaning = (...values) => ({ values: Float32Array.from(values), modelSignature: 'model' });
  const session = await openNoteBook();
  await session.setSchema({
    schemas: [Note, { schemaType: 'Point', properties: { at: { type: 'embedding', indexing: 'similarity' } } }],
  });
  await session.put([{ schemaType: 'Point', id: 'east', properties: { at: meaning(1, 0) } }]);
  const vector = meaning(1, 0);
  const search = session.search('semanticSearch(getEmbeddingParameter(0), 0.9)', { embeddingParameters: [vector] });
  vector.values.reverse();
  expect(await allIdsOf(search)).toEqual(['east']);
});

test('a spec that contains itself is refused', async () => {
  const spec = { joinSpec: { childPropertyExpression: 'none' } };
  spec.joinSpec.nestedSearchSpec = spec;
  await expectRefusal((await openNoteBook()).search('', spec).getNextPage(), 'nested too deeply');
});
