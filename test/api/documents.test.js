import { defineDocument, GenericDocument, qualifiedId } from 'fondant-search';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { get, note, noteType, openNotes, openWith, TEXT } from '../support/database.js';
import { expectError } from '../support/errors.js';
import { temporaryFolder } from '../support/folders.js';
import { allIdsOf } from '../support/results.js';

const repeated = (type, options) => ({ type, cardinality: 'repeated', ...options });
const person = (properties) => ({ schemaType: 'Note', properties });
const make = (properties, metadata) =>
  new GenericDocument(note('n', properties, { creationTimestampMillis: 5, ...metadata }));

const EVERY_KIND = {
  strings: repeated('string', { indexing: 'prefixes' }),
  longs: repeated('long'),
  doubles: repeated('double'),
  booleans: repeated('boolean'),
  bytes: repeated('bytes'),
  vectors: repeated('embedding'),
  to: repeated('document', { schemaType: 'Note' }),
};
const values = () => ({
  strings: ['fresh fruit', '', '\ufeff🍕\0'],
  longs: [1, -(2n ** 63n), 2n ** 63n - 1n],
  doubles: [0.1, -0, Infinity, Number.NaN],
  booleans: [true, false],
  bytes: [Uint8Array.of(0, 255), new Uint8Array(0)],
  vectors: [{ values: Float32Array.of(0.1, 2), modelSignature: 'm' }],
  to: [person({ strings: ['a', 'b'] }), person({ longs: [] }), person({ strings: 'c' })],
});

describe('GenericDocument', () => {
  test.each([
    ['strings[1]', ['']],
    ['to.strings', ['a', 'b', 'c']],
    ['to[0].strings[1]', ['b']],
    ['to.strings[0]', ['a', 'c']],
    ['to[1].longs', []],
    ['to[1].strings', null],
    ['to[3]', null],
    ['strings.length', null],
    ['constructor', null],
  ])('the path %s', (path, expected) => expect(make(values()).getProperty(path)).toEqual(expected));

  test.each(['', 'a.', '.a', 'a[', 'a[-1]', 'a[x]', 'a[0]b', 7])('the malformed path %j is refused', (path) => {
    expect(() => make({}).getProperty(path)).toThrow(/is not a property path/);
  });

  test.each([
    ['String', 'strings', null],
    ['Long', 'longs', 0],
    ['Double', 'doubles', 0],
    ['Boolean', 'booleans', false],
    ['Bytes', 'bytes', null],
    ['Embedding', 'vectors', null],
    ['Document', 'to', null],
  ])('getProperty%s gives its own type, or a default', (type, name, fallback) => {
    const document = make({ ...values(), empty: [] });
    const [first, every] = [`getProperty${type}`, `getProperty${type}Array`];
    expect(document[every](name)).toEqual(document.properties[name]);
    expect(document[first](name)).toBe(document.properties[name][0]);
    const other = name === 'strings' ? 'longs' : 'strings';
    expect([other, 'unset', 'empty'].map((path) => document[first](path))).toEqual([fallback, fallback, fallback]);
    expect([other, 'unset', 'empty'].map((path) => document[every](path))).toEqual([null, null, []]);
  });

  test('an empty array is set, and null is not', () => {
    expect(make({ a: [], b: null, c: undefined }).getPropertyNames()).toEqual(new Set(['a']));
  });

  test('equal documents have one hash and one text, whatever the spelling', () => {
    const [a, b] = [make({ x: 1, y: ['s'] }), make({ y: 's', x: [1n] })];
    expect([a.equals(b), a.hashCode(), a.toString()]).toEqual([true, b.hashCode(), b.toString()]);
    expect(a.toString()).toContain('"y": ["s"]');
  });

  test('any difference makes documents unequal', () => {
    const properties = [{}, { x: [] }, { x: 1 }, { x: '1' }, { x: [1, 1] }, { x: Uint8Array.of(1) }, { x: person({}) }];
    const metadata = [{ id: 'm' }, { namespace: 'm' }, { schemaType: 'M' }, { score: 1 }, { ttlMillis: 1 }];
    const documents = [...properties.map((set) => make(set)), ...metadata.map((set) => make({}, set))];
    for (const one of documents) expect(documents.filter((other) => one.equals(other))).toEqual([one]);
    expect(documents[0].equals({ ...documents[0] })).toBe(false);
  });
});

describe('defineDocument', () => {
  const Person = defineDocument('Person', { name: { ...TEXT, cardinality: 'required' } });
  const Author = defineDocument('Author', { ...Person.properties, bio: TEXT }, { parentTypes: ['Person'] });
  const Mail = defineDocument('Mail', {
    tags: repeated('string'),
    to: repeated('document', { schemaType: Person, indexNestedProperties: true }),
  });

  test('flat objects go in and come out, nested ones and subtypes too', async () => {
    const session = await openWith([Person, Author, Mail]);
    const to = [{ name: 'Ada' }, Author.create({ id: 'b', name: 'Bo', bio: 'writes' })];
    (await session.put([Mail.create({ id: 'm', score: 3, tags: ['x'], to })])).checkSuccess();
    const [{ document }] = await session.search('to.name:bo').getNextPage();
    expect(document.as(Mail)).toMatchObject({ id: 'm', score: 3, tags: ['x'], to: [{ name: 'Ada' }, { name: 'Bo' }] });
    expect(() => document.as(Person)).toThrow('has the type "Mail", not "Person"');
  });

  test('a misspelt field fails its document', async () => {
    const { failures } = await (await openWith([Person])).put([Person.create({ id: 'p', name: 'Ada', nmae: 'x' })]);
    expectError(failures.get('p'), 'NOT_FOUND', /"nmae"/);
  });
});

describe('storing', () => {
  test.each(['inline', 'worker'])('every kind of value survives closing and reopening (%s)', async (thread) => {
    const options = { thread, path: temporaryFolder() };
    const document = make(values(), { namespace: 'é', score: 2 ** 31 - 1, creationTimestampMillis: 0 });
    const first = await openWith([noteType(EVERY_KIND)], options);
    (await first.put([document])).checkSuccess();
    await first.close();
    const [found] = await (await openWith(undefined, options)).search('fru').getNextPage();
    expect(found.document).toStrictEqual(document);
  });

  test.each([
    [{ properties: { name: 7 } }, 'INVALID_ARGUMENT', /"name" has the type "string", but was given a number/],
    [{ properties: {} }, 'INVALID_ARGUMENT', /"name" is required/],
    [{ properties: { name: ['a', 'b'] } }, 'INVALID_ARGUMENT', /"name" is not repeated/],
    [{ properties: { name: new Date() } }, 'INVALID_ARGUMENT', /name must be .* not a Date/],
    [{ properties: { name: 'a', size: 1.5 } }, 'INVALID_ARGUMENT', /"size" is a long, which cannot hold 1.5/],
    [{ properties: { name: 'a', size: 2n ** 63n } }, 'INVALID_ARGUMENT', /size must be a 64-bit/],
    [{ properties: { name: 'a', inner: person({ name: 1 }) } }, 'INVALID_ARGUMENT', /"inner.name"/],
    [{ properties: { name: 'a', colour: 'red' } }, 'NOT_FOUND', /"colour" is not in the type "Note"/],
    [{ schemaType: 'Memo' }, 'NOT_FOUND', /"Memo" is not in the schema/],
    [{ score: -1 }, 'INVALID_ARGUMENT', /score must be a whole number/],
    [{ ttlMillis: -1 }, 'INVALID_ARGUMENT', /ttlMillis/],
    [{ name: 'a' }, 'INVALID_ARGUMENT', /"name" is not a key of a document/],
  ])('a bad document fails alone, with its id and the reason (%#)', async (flaw, code, message) => {
    const properties = {
      name: { ...TEXT, cardinality: 'required' },
      size: { type: 'long' },
      inner: { type: 'document', schemaType: 'Note' },
    };
    const session = await openNotes(properties, { bad: { name: 'old' } });
    const result = await session.put(
      ['a', 'bad', 'z'].map((id) => note(id, { name: 'new' }, id === 'bad' ? flaw : {})),
    );
    expect([...result.successes.keys()]).toEqual(['a', 'z']);
    expectError(result.failures.get('bad'), code, message);
    expect(result.failures.get('bad').message).toContain('"bad"');
    expect(() => result.checkSuccess()).toThrow(message);
    expect(await allIdsOf(session.search('old'))).toEqual(['bad']);
  });

  test('an expired document is absent everywhere', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: 1_000_000 });
    onTestFinished(() => vi.useRealTimers());
    const session = await openNotes({ text: TEXT }, { stays: { text: 'word' } });
    const signal = async () => (await session.search('word').getNextPage()).at(-1).rankingSignal;
    const alone = await signal();
    await session.put([note('goes', { text: 'word wonder' }, { namespace: 'brief', ttlMillis: 500 })]);
    vi.setSystemTime(1_000_499);
    expect(await session.search('word').getCount()).toBe(2);

    vi.setSystemTime(1_000_500);
    expect(await get(session, 'goes', 'brief')).toBeUndefined();
    expect(await allIdsOf(session.search(''))).toEqual(['stays']);
    expect(await signal()).toBe(alone);
    expect(await session.searchSuggestion('won')).toEqual([]);
    expect(await session.getNamespaces()).toEqual(new Set(['default']));
    expect(await session.getStorageInfo()).toMatchObject({ aliveDocumentsCount: 1, aliveNamespacesCount: 1 });
    expect((await session.remove({ namespace: 'brief', ids: ['goes'] })).failures.get('goes').code).toBe('NOT_FOUND');
  });
});

test.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty'])('%s is an ordinary name', async (name) => {
  const options = { path: temporaryFolder(), database: name, packageName: name };
  const parent = { type: 'string', joinable: 'qualifiedId' };
  const schemas = [defineDocument(name, { [name]: TEXT, parent })];
  const first = await openWith(undefined, options);
  await first.setSchema({ schemas, visibility: { [name]: { displayedBySystem: false } } });
  const fields = { id: name, namespace: name, [name]: 'word', parent: qualifiedId(name, name, name, name) };
  (await first.put([schemas[0].create(fields)])).checkSuccess();
  await first.close();

  const session = await openWith(undefined, options);
  const results = session.search(`${name}:word hasProperty("${name}")`, {
    filterSchemas: [name],
    filterNamespaces: [name],
    filterDocumentIds: [name],
    filterProperties: { [name]: [name] },
    projections: { [name]: [name] },
    propertyWeights: { [name]: { [name]: 2 } },
    sortBy: [{ path: name }],
    joinSpec: { childPropertyExpression: 'parent' },
    snippetCount: 1,
  });
  const [{ document, matchInfos, joinedResults }] = await results.getNextPage();
  expect(Object.entries(document.properties)).toEqual([[name, 'word']]);
  expect([document.as(schemas[0])[name], matchInfos[0].propertyPath, joinedResults.length]).toEqual(['word', name, 1]);
  expect(Object.entries(await results.getFacets([name]))).toEqual([[name, [{ value: 'word', count: 1 }]]]);
  expect(await session.search('word', { filterProperties: {}, propertyWeights: {} }).getCount()).toBe(1);
  expect(await session.searchSuggestion('wo', { filterDocumentIds: {} })).toEqual([{ suggestedResult: 'word' }]);
  expect(Object.keys((await session.getSchema()).visibility)).toEqual([name]);

  const migrators = { [name]: { onUpgrade: (_from, _to, old) => ({ ...old, score: 7 }) } };
  await session.setSchema({ schemas, version: 2, migrators });
  expect((await get(session, name, name)).score).toBe(7);
});
