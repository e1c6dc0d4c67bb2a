import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { qualifiedId } from 'fondant-search';
import { certificateOf, startHost } from 'fondant-search/platform';
import { describe, expect, test } from 'vitest';
import { closedLater } from '../support/database.js';
import { all, idsOf } from '../support/results.js';
import { App, hostHere } from './hosts.js';

const [owner, grantee, stranger, system] = ['owner', 'grantee', 'stranger', 'system'].map((name) => new App(name));

/** Each type is named for those who may see it, besides its owner. */
const VISIBILITY = {
  Both: { visibleToPackages: [grantee.grant] },
  Grantee: { displayedBySystem: false, visibleToPackages: [grantee.grant] },
  System: {},
  // The right name with another key, and the right key under another name, grant nothing.
  Nobody: {
    displayedBySystem: false,
    visibleToPackages: [
      { ...grantee.grant, packageName: 'stranger' },
      { ...stranger.grant, packageName: 'grantee' },
    ],
  },
};
const TYPES = Object.keys(VISIBILITY);
const CALLERS = [
  ['the owner', owner, TYPES],
  ['a grantee', grantee, ['Both', 'Grantee']],
  ['a stranger', stranger, []],
  ['the system', system, ['Both', 'System']],
];

const schemaOf = (schemaType) => ({
  schemaType,
  properties: {
    text: { type: 'string', indexing: 'prefixes' },
    kind: { type: 'string' },
    size: { type: 'long', indexing: 'range' },
    parent: { type: 'string', joinable: 'qualifiedId' },
    meaning: { type: 'embedding', indexing: 'similarity' },
  },
});
const vector = (...values) => ({ values, modelSignature: 'model' });

/** Four documents, each a child of the first document of one type. */
function documentsOf(schemaType) {
  const rank = TYPES.indexOf(schemaType);
  return TYPES.map((parentType, i) => ({
    schemaType,
    id: `${schemaType}${i}`,
    creationTimestampMillis: 1000,
    properties: {
      text: `common ${'filler '.repeat(i + rank)} only${schemaType} ${i === rank ? 'marble' : 'marbles'}`,
      kind: schemaType,
      size: rank * 10 + i,
      parent: qualifiedId('owner', 'notes', 'default', `${parentType}0`),
      meaning: vector(1, rank + i / 4),
    },
  }));
}

function schemaFor(types, visibility = VISIBILITY) {
  return {
    schemas: types.map(schemaOf),
    visibility: Object.fromEntries(types.map((type) => [type, visibility[type]])),
  };
}

/** A host in which the owner has stored these types, and no others. */
async function hostWith(types) {
  const place = await hostHere({ systemKeys: [system.publicKey] });
  if (types.length === 0) return { place };
  const session = await owner.session(place);
  await session.setSchema(schemaFor(types));
  (await session.put(types.flatMap(documentsOf))).checkSuccess();
  return { place, session };
}

const summaryOf = ({ document, rankingSignal, matchInfos, joinedResults }) => ({
  id: document.id,
  properties: document.properties,
  rankingSignal,
  matchInfos,
  joined: joinedResults.map(summaryOf),
});
const outcomeOf = (promise) => promise.catch(({ code, message }) => ({ code, message }));

/** The answer to every kind of read. */
async function everyRead(global) {
  const address = { packageName: 'owner', database: 'notes' };
  const paged = { resultCountPerPage: 3 };
  const joinSpec = { childPropertyExpression: 'parent', aggregationScoringStrategy: 'resultCount' };
  const searches = [
    global.search('common', { ...paged, snippetCount: 2 }),
    global.search('marble OR filler', paged),
    global.search('NOT marbles'),
    global.search('onlyNobody OR onlySystem OR onlyGrantee'),
    global.search('size >= 0', { sortBy: [{ path: 'kind' }, { path: 'size', order: 'descending' }], ...paged }),
    global.search('hasProperty("kind")', { filterSchemas: ['Nobody', 'Both'] }),
    global.search('', { filterDocumentIds: ['Nobody0', 'Both0'] }),
    global.search('', { resultGrouping: { by: ['schema'], limit: 1 } }),
    global.search('', { joinSpec, ...paged }),
    global.search('semanticSearch(getEmbeddingParameter(0), 0.5)', { embeddingParameters: [vector(1, 3)] }),
    global.searchText('onlynobodi', { typos: 2 }),
    global.searchText('marblex fil', { typos: 1 }),
    global.searchText('marble onlyNobody', { match: 'any', vector: vector(1, 3) }),
  ];
  const answers = { searches: [] };
  for (const results of searches) {
    answers.searches.push({
      results: (await all(results)).map(summaryOf),
      count: await results.getCount(),
      facets: await results.getFacets(['kind', 'size']),
    });
  }
  const got = await global.getByDocumentId({ ...address, ids: TYPES.map((type) => `${type}0`) });
  answers.got = [...got.successes.keys()];
  answers.notGot = [...got.failures].map(([id, { code, message }]) => [id, code, message]);
  answers.schema = await global.getSchema('owner', 'notes');
  answers.usage = [];
  for (const usageTimestampMillis of [5, -5]) {
    const report = { ...address, documentId: 'Nobody0', usageTimestampMillis };
    answers.usage.push(await outcomeOf(global.reportSystemUsage(report)));
  }
  return answers;
}

test.for(CALLERS)('to %s, every read is as if the hidden types did not exist', async ([, app, visible]) => {
  const answers = await everyRead(await app.globalSession((await hostWith(TYPES)).place));
  expect(answers.searches[0].count).toBe(visible.length * 4);
  expect(answers.got).toEqual(visible.map((type) => `${type}0`));
  expect(answers.schema.schemas).toEqual(visible.map(schemaOf));
  expect(Object.keys(answers.schema.visibility)).toEqual(app === owner ? TYPES : []);
  expect(answers).toEqual(await everyRead(await app.globalSession((await hostWith(visible)).place)));
});

test.for(CALLERS)('%s hears only of changes to what it may see', async ([, app, visible]) => {
  const place = await hostHere({ systemKeys: [certificateOf(system.privateKey).toUpperCase()] });
  const global = await app.globalSession(place);
  const changes = [];
  global.observe((change) => changes.push(change));
  await global.getSchema('owner', 'notes');
  const session = await owner.session(place);
  await session.setSchema(schemaFor(TYPES));
  await session.put(TYPES.flatMap(documentsOf));
  await session.removeByQuery('marbles', { termMatch: 'exactOnly' });
  // An answer comes after the events that were sent before it.
  await global.getSchema('owner', 'notes');
  const heard = changes.map(({ schemaTypes, schemaType, ids }) => schemaTypes ?? `${schemaType} ${ids.length}`);
  const documentChanges = [4, 3].flatMap((count) => visible.map((type) => `${type} ${count}`));
  expect(heard).toEqual(visible.length > 0 ? [visible, ...documentChanges] : []);
});

test('databases of the same name in two packages have nothing in common', async () => {
  const { place } = await hostWith(TYPES);
  const session = await grantee.session(place);
  expect((await session.getSchema()).schemas).toEqual([]);
  expect(await session.searchSuggestion('com')).toEqual([]);
  expect(await session.getNamespaces()).toEqual(new Set());
  expect((await session.remove({ ids: ['Both0'] })).failures.get('Both0').code).toBe('NOT_FOUND');
  await session.removeByQuery('', { filterPackageNames: ['owner'] });
  expect(await (await grantee.globalSession(place)).search('').getCount()).toBe(8);
});

describe('taking a grant back', () => {
  const withoutGrantee = schemaFor(TYPES, { ...VISIBILITY, Grantee: {} });

  test.for([1, 2])('holds for the next page after %i of an open search, and for its children', async (pageCount) => {
    const { place, session } = await hostWith(TYPES);
    const joinSpec = { childPropertyExpression: 'parent' };
    const sortBy = [{ path: 'size', order: 'descending' }];
    const results = (await grantee.globalSession(place)).search('', { joinSpec, sortBy, resultCountPerPage: 1 });
    for (let page = 0; page < pageCount; page++) expect(idsOf(await results.getNextPage())[0]).toMatch(/^Grantee/);
    await session.setSchema(withoutGrantee);
    const rest = await all(results);
    expect(idsOf(rest)).toEqual(['Both3', 'Both2', 'Both1', 'Both0']);
    expect(idsOf(rest.at(-1).joinedResults)).toEqual(['Both0']);
    expect(await results.getCount()).toBe(4);
  });

  test('is announced, and is the last that its holder hears', async () => {
    const { place, session } = await hostWith(TYPES);
    const global = await grantee.globalSession(place);
    const changes = [];
    global.observe((change) => changes.push(change));
    await global.getSchema('owner', 'notes');
    await session.setSchema(withoutGrantee);
    await session.put(documentsOf('Grantee'));
    await global.getSchema('owner', 'notes');
    expect(changes).toEqual([{ kind: 'schema', packageName: 'owner', database: 'notes', schemaTypes: ['Grantee'] }]);
  });
});

test('only a system key reports system usage, which feeds the system rankings alone', async () => {
  const { place, session } = await hostWith(TYPES);
  const report = { packageName: 'owner', database: 'notes', documentId: 'Both1', usageTimestampMillis: 77 };
  for (const app of [owner, grantee, stranger]) {
    const global = await app.globalSession(place);
    await expect(global.reportSystemUsage(report)).rejects.toMatchObject({ code: 'SECURITY_ERROR' });
  }
  const global = await system.globalSession(place);
  await global.reportSystemUsage(report);
  await global.reportSystemUsage(report);
  const best = async (rankingStrategy) => (await session.search('', { rankingStrategy }).getNextPage())[0];
  expect(await best('systemUsageCount')).toMatchObject({ document: { id: 'Both1' }, rankingSignal: 2 });
  expect(await best('systemUsageLastUsedTimestamp')).toMatchObject({ document: { id: 'Both1' }, rankingSignal: 77 });
  expect((await best('usageCount')).rankingSignal).toBe(0);
});

describe("another package's damage", () => {
  async function restartedAfter(damage) {
    const { place } = await hostWith(TYPES);
    await place.host.close();
    damage(join(place.path, 'package-owner', 'database-notes'));
    await closedLater(startHost({ path: place.path, socket: place.socket }));
    return place;
  }

  test('does not fail a global search, and its sharing resumes once it opens again', async () => {
    let repair;
    const place = await restartedAfter((folder) => {
      const manifest = readFileSync(join(folder, 'manifest'));
      repair = () => writeFileSync(join(folder, 'manifest'), manifest);
      writeFileSync(join(folder, 'manifest'), '');
    });
    await expect(owner.session(place)).rejects.toMatchObject({ code: 'IO_ERROR' });
    const global = await grantee.globalSession(place);
    expect(await global.search('').getCount()).toBe(0);
    repair();
    await owner.session(place);
    expect(await global.search('').getCount()).toBe(8);
  });

  test('names no hidden document', async () => {
    const place = await restartedAfter((folder) => {
      const journal = readFileSync(join(folder, 'journal-a'));
      journal[journal.indexOf('onlyNobody')] ^= 1;
      writeFileSync(join(folder, 'journal-a'), journal);
    });
    const byKind = (global) => outcomeOf(global.search('', { sortBy: [{ path: 'kind' }] }).getNextPage());
    expect(JSON.stringify(await byKind(await grantee.globalSession(place)))).not.toMatch(/Nobody|journal/);
    expect(await byKind(await stranger.globalSession(place))).toEqual([]);
    expect(await byKind(await owner.globalSession(place))).toMatchObject({
      message: expect.stringContaining('Nobody0'),
    });
  });
});
