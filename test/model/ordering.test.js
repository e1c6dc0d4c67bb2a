// The core's shortcuts for sorting, facets, ranges and filters, against plain JavaScript.
import { expect, test } from 'vitest';
import { note, noteType, openNotes, openWith, TEXT } from '../support/database.js';
import { Random } from '../support/random.js';
import { SEED } from './seed.js';

const PIECES = [
  ...'aAbcCdhiIjlnsStyzZ00129 _-,.!$+~\t\u0001',
  ...['aa', 'Aa', 'cs', 'dzs', 'ch', 'ly', 'lj', '007', '10', '9'.repeat(260)],
  ...['å', 'ä', 'ñ', 'ı', 'é', '\u030a', '\u0303', '\u030c', '\u0338', 'я', '中', '😀'],
];
const list = (length, make) => Array.from({ length }, (_, i) => make(i));
/** Beside digits, these make ICU contradict itself in tailored orders. */
const UNTAILORED_PIECES = [...PIECES, '·', '٣'];
const textOf = (random, pieces = UNTAILORED_PIECES) => list(random.int(0, 5), () => random.pick(pieces)).join('');
const plainOrder = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

function orderOf(locale = 'en') {
  const { compare } = new Intl.Collator([locale, 'en'], { numeric: true });
  return (a, b) => compare(a, b) || plainOrder(a, b);
}

async function idsOf(results) {
  const ids = [];
  for await (const { document } of results) ids.push(document.id);
  return ids;
}

test.for([undefined, 'es', 'sv', 'da', 'no', 'hu', 'tr', 'lt', 'sr', 'ru'])(
  'strings of the language %s sort as the platform has them',
  async (language) => {
    const random = new Random(SEED);
    const names = [...new Set(list(4000, () => textOf(random, language && PIECES)))];
    const config = { ...TEXT, language };
    const session = await openNotes({ name: config }, Object.fromEntries(names.map((name, i) => [i, { name }])));
    const expected = names.toSorted(orderOf(language));
    for (const order of ['ascending', 'descending']) {
      const ids = await idsOf(session.search('', { sortBy: [{ path: 'name', order }], resultCountPerPage: 500 }));
      expect(ids.map((id) => names[id])).toEqual(order === 'ascending' ? expected : expected.toReversed());
    }
  },
);

test.for([
  ['string', 'string', textOf],
  ['long', 'long', (random) => random.int(0, 900) - 400],
  ['double', 'double', (random) => random.int(0, 900) / 4 - 100],
  ['long', 'double', (random) => random.int(0, 900)],
])('the top values of many %s and %s values are those of a full count', async ([first, second, make]) => {
  const random = new Random(SEED);
  const typeOf = (schemaType, type) => ({ schemaType, properties: { value: { type, cardinality: 'repeated' } } });
  const session = await openWith([typeOf('A', first), typeOf('B', second)]);
  const values = list(2000, () => list(random.int(0, 3), () => make(random)));
  await session.put(values.map((value, i) => ({ schemaType: i % 2 ? 'A' : 'B', id: `${i}`, properties: { value } })));
  const counts = new Map();
  for (const value of values.flatMap((own) => [...new Set(own)])) counts.set(value, (counts.get(value) ?? 0) + 1);
  const compare = first === 'string' ? orderOf() : plainOrder;
  const expected = [...counts].sort((a, b) => b[1] - a[1] || compare(a[0], b[0]));
  for (const limit of [0, 1, 10, 400, 5000, undefined]) {
    const facets = await session.search('').getFacets(['value'], { limit });
    expect(facets.value.map(({ value, count }) => [value, count])).toEqual(expected.slice(0, limit));
  }
});

test('equally frequent suggestions are in the order of JavaScript strings', async () => {
  const words = ['ab', 'a\u{20000}', 'a\ue000', 'a\uffee', 'a', 'aé', 'a😀', 'aa'];
  const config = { ...TEXT, tokenizer: 'verbatim' };
  const session = await openNotes({ text: config }, Object.fromEntries(words.map((text, i) => [i, { text }])));
  for (let maximumResultCount = 1; maximumResultCount <= words.length; maximumResultCount++) {
    const expected = words.toSorted().slice(0, maximumResultCount);
    const found = await session.searchSuggestion('"a"', { maximumResultCount });
    expect(found.map(({ suggestedResult }) => suggestedResult)).toEqual(expected.map((word) => `"${word}"`));
  }
});

test('a range counts the same while its column is sorted stretch by stretch, and grows', async () => {
  const random = new Random(SEED);
  const session = await openNotes({ n: { type: 'long', indexing: 'range', cardinality: 'repeated' } });
  const values = [];
  for (const count of [2700, 10, 1400]) {
    const added = list(count, () => list(100, () => random.int(0, 1e6)));
    await session.put(added.map((n, i) => note(`${values.length + i}`, { n })));
    values.push(...added);
    for (let round = 0; round < 20; round++) {
      const [limit, exact] = [random.int(0, 20_000), random.pick(random.pick(values))];
      const expected = values.filter((own) => own.some((n) => n < limit || n === exact)).length;
      expect(await session.search(`n < ${limit} OR n == ${exact}`).getCount()).toBe(expected);
    }
  }
});

test.for([1, 3, 300])('ids are found in each of %i namespaces', async (namespaceCount) => {
  const random = new Random(SEED);
  const session = await openWith([noteType({})]);
  const keys = list(900, (i) => ({ namespace: `n${i % namespaceCount}`, id: `${Math.floor(i / namespaceCount)}` }));
  await session.put(keys.map(({ namespace, id }) => note(id, {}, { namespace })));
  await session.put([note('1', {}, { namespace: 'n0' })]);
  await session.remove({ namespace: 'n0', ids: ['0'] });
  for (const idCount of [1, 4, 200]) {
    for (const filterNamespaces of [[], ['n0', 'n2', 'absent'], list(200, (i) => `n${i}`)]) {
      const filterDocumentIds = ['0', ...list(idCount, (i) => `${i + random.int(0, 3)}`)];
      const passes = ({ namespace, id }) =>
        filterDocumentIds.includes(id) && (filterNamespaces.length === 0 || filterNamespaces.includes(namespace));
      const count = await session.search('', { filterDocumentIds, filterNamespaces }).getCount();
      expect(count).toBe(keys.slice(1).filter(passes).length);
    }
  }
});

test('the last of many similarities scores as the first does', async () => {
  const random = new Random(SEED);
  const embedding = () => ({ values: Float32Array.from(list(4, () => random.int(0, 200) - 100)), modelSignature: 'm' });
  const notes = Object.fromEntries(list(100, (i) => [i, { e: list(random.int(0, 3), embedding) }]));
  const session = await openNotes({ e: { type: 'embedding', indexing: 'similarity', cardinality: 'repeated' } }, notes);
  const embeddingParameters = Array(20).fill(embedding());
  const query = list(20, (i) => `semanticSearch(getEmbeddingParameter(${i}), 0)`).join(' OR ');
  const rankedBy = async (i) => {
    const rankingStrategy = { expression: `sum(this.matchedSemanticScores(getEmbeddingParameter(${i})))` };
    const page = await session
      .search(query, { embeddingParameters, rankingStrategy, resultCountPerPage: 100 })
      .getNextPage();
    return page.map(({ document, rankingSignal }) => [document.id, rankingSignal]);
  };
  const first = await rankedBy(0);
  expect(first.length).toBeGreaterThan(20);
  expect(await rankedBy(19)).toEqual(first);
});
