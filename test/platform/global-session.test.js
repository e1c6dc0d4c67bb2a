import { openGlobalSession, openSession, qualifiedId } from 'fondant-search';
import { describe, expect, test } from 'vitest';
import { closedLater } from '../support/database.js';
import { temporaryFolder } from '../support/folders.js';
import { Note, textNote } from '../support/notes.js';
import { all, idsOf } from '../support/results.js';
import { App, hostHere } from './hosts.js';

const Comment = {
  schemaType: 'Comment',
  properties: { on: { type: 'string', joinable: 'qualifiedId' }, text: { type: 'string', indexing: 'prefixes' } },
};
const DATABASES = ['a', 'b', 'c'];

/** Note `i` lies in database `i % 3` and namespace `i % 2`. Its score is `i`, and its stars run the other way. */
function numbered(i) {
  const properties = { text: `apple${' birch'.repeat(i % 7)}`, stars: 100 - i };
  return textNote(i, '', { namespace: `space${i % 2}`, score: i, properties });
}

const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const numbersOf = (results) => idsOf(results).map(Number);

function local(thread) {
  const path = temporaryFolder();
  return {
    open: (database, packageName) => closedLater(openSession({ path, thread, database, packageName })),
    openGlobal: () => closedLater(openGlobalSession({ path, thread })),
  };
}

async function hosted() {
  const place = await hostHere();
  const app = new App('app');
  return {
    open: (database, packageName) => (packageName ? new App(packageName) : app).session(place, database),
    openGlobal: () => app.globalSession(place),
  };
}

describe.for([
  ['in a worker', () => local('worker')],
  ['inline', () => local('inline')],
  ['through a host', hosted],
])('a global session %s', ([, start]) => {
  /** The databases are closed again, so a local global session has to find them on disk. */
  async function filled() {
    const store = await start();
    for (const [index, database] of DATABASES.entries()) {
      const session = await store.open(database);
      await session.setSchema({ schemas: [Note] });
      await session.put(upTo(10).map((i) => numbered(i * 3 + index)));
      await session.close();
    }
    const other = await store.open('a', 'other');
    await other.setSchema({ schemas: [Note] });
    await other.put([textNote('foreign', 'apple')]);
    await other.close();
    return { ...store, global: await store.openGlobal() };
  }

  test('merges ranking, order, groups, counts and facets over the databases of its package', async () => {
    const { global, open } = await filled();
    const search = (spec) => all(global.search('apple', { resultCountPerPage: 4, ...spec }));
    const byScore = { rankingStrategy: 'documentScore' };
    const results = await search(byScore);
    expect(numbersOf(results)).toEqual(upTo(30).reverse());
    expect(results.map(({ databaseName }) => databaseName)).toEqual(upTo(30).map((i) => DATABASES[(29 - i) % 3]));
    expect(numbersOf(await search({ ...byScore, order: 'ascending', offset: 5 }))).toEqual(upTo(30).slice(5));
    expect(numbersOf(await search({ sortBy: [{ path: 'stars', order: 'descending' }] }))).toEqual(upTo(30));
    const resultGrouping = { by: ['namespace'], limit: 3 };
    expect(numbersOf(await search({ ...byScore, resultGrouping }))).toEqual([29, 28, 27, 26, 25, 24]);
    expect(await search({ filterPackageNames: ['other'] })).toEqual([]);

    const signalsOf = async (session) => (await all(session.searchText('birch'))).map((hit) => hit.rankingSignal);
    const apart = await Promise.all(DATABASES.map(async (database) => signalsOf(await open(database))));
    expect(await signalsOf(global)).toEqual(apart.flat().sort((a, b) => b - a));
    expect(await global.search('stars > 90').getCount()).toBe(10);
    expect(await global.search('').getFacets(['text'], { limit: 1 })).toEqual({ text: [{ value: 'apple', count: 5 }] });
  });

  test('pages on while databases change and appear', async () => {
    const { global, open } = await filled();
    const results = global.search('', { rankingStrategy: 'documentScore', resultCountPerPage: 5 });
    const seen = await results.getNextPage();
    const [first, last] = [await open('0'), await open('c')];
    await first.setSchema({ schemas: [Note] });
    await first.put([numbered(100)]);
    seen.push(...(await results.getNextPage()));
    await last.remove({ namespace: 'space0', ids: ['2'] });
    await last.compact();
    seen.push(...(await all(results)));
    expect(numbersOf(seen)).toEqual(upTo(30).toSpliced(2, 1).reverse());
  });

  test('gets documents and schemas by address, and creates nothing by asking', async () => {
    const { global } = await filled();
    const get = (packageName, database, id) =>
      global.getByDocumentId({ packageName, database, namespace: id === 'foreign' ? 'default' : 'space1', ids: [id] });
    expect((await get('app', 'b', '1')).successes.get('1').score).toBe(1);
    for (const address of [
      ['app', 'a', '1'],
      ['app', 'missing', '1'],
      ['other', 'a', 'foreign'],
    ]) {
      expect((await get(...address)).failures.get(address[2]).code).toBe('NOT_FOUND');
    }
    expect((await global.getSchema('app', 'b')).schemas).toEqual([Note]);
    expect(await global.getSchema('other', 'a')).toEqual(await global.getSchema('app', 'missing'));
    const report = { packageName: 'app', database: 'b', namespace: 'space1', documentId: '1' };
    await expect(global.reportSystemUsage(report)).rejects.toMatchObject({ code: 'SECURITY_ERROR' });
  });

  test('joins children of one database to parents in others', async () => {
    const { global, open } = await filled();
    const comments = await open('comments');
    await comments.setSchema({ schemas: [Comment] });
    const comment = (id, database, parent, text) => ({
      schemaType: 'Comment',
      id,
      properties: { on: qualifiedId('app', database, `space${parent % 2}`, `${parent}`), text },
    });
    await comments.put([
      comment('x', 'b', 4, 'good'),
      comment('y', 'b', 4, 'good'),
      comment('z', 'a', 3, 'good'),
      comment('unmatched', 'a', 3, 'bad'),
      comment('misaddressed', 'c', 3, 'good'),
    ]);
    const joinSpec = { childPropertyExpression: 'on', nestedQuery: 'good', aggregationScoringStrategy: 'resultCount' };
    const results = await all(global.search('apple', { joinSpec, resultCountPerPage: 1 }));
    const joined = results.slice(0, 3).map(({ joinedResults }) => idsOf(joinedResults));
    expect([numbersOf(results.slice(0, 2)), joined]).toEqual([
      [4, 3],
      [['y', 'x'], ['z'], []],
    ]);
    expect(results[1].joinedResults[0].databaseName).toBe('comments');
  });

  test('observes every database of its package, until it stops', async () => {
    const { global, open } = await filled();
    const changes = [];
    const stop = global.observe((change) => changes.push(change), { filterSchemas: ['Note'] });
    const [own, other] = [await open('new'), await open('a', 'another')];
    for (const session of [own, other]) {
      await session.setSchema({ schemas: [Note, Comment] });
      await session.put([textNote('n', 'apple'), { schemaType: 'Comment', id: 'c' }]);
    }
    await global.getSchema('app', 'new');
    stop();
    await own.remove({ ids: ['n'] });
    const address = { packageName: 'app', database: 'new' };
    expect(changes).toEqual([
      { kind: 'schema', ...address, schemaTypes: ['Note'] },
      { kind: 'documents', ...address, namespace: 'default', schemaType: 'Note', ids: ['n'] },
    ]);
  });

  test('answers a search that was asked before it closed', async () => {
    const { global } = await filled();
    const [count] = await Promise.all([global.search('').getCount(), global.close()]);
    expect(count).toBe(30);
  });
});
