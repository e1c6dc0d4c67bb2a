// Jobs whose cost could grow faster than the job itself, each beside a baseline that does about as much useful work.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { AppSearchSession, SearchResults, SetSchemaRequest } from '../../dist/node/index.js';
import { PAGE_SIZE, QuerySource } from '../corpora/queries.js';
import { wordNet } from '../corpora/texts.js';
import { build, firstIds, IDS_ONLY } from '../engines/fondant.js';
import { timed } from '../harness/timing.js';
import { create, item, list, reopen, TEXT, Words } from './items.js';

export interface Cliff {
  /** The job, and then its baseline. */
  label: string;
  unit?: 'MB';
  /** The most that the job may cost, as a multiple of the baseline. */
  limit?: number;
  /** Each gives its cost, in milliseconds unless there is a `unit`, and throws if an answer is wrong. */
  job(): Promise<number>;
  baseline(): Promise<number>;
}

export interface Context {
  isQuick: boolean;
  folder: string;
  /** A number of documents or words, which a quick run makes smaller. */
  sized(full: number): number;
}

const ms = async (work: () => Promise<unknown>) => (await timed(work)).ms;
const count = (number: number) => number.toLocaleString('en-US');

async function expectHits(results: SearchResults, expected: number): Promise<void> {
  assert.equal((await firstIds(results)).length, expected);
}

/** The milliseconds of the first page and of the second, summed over the searches. */
export async function timePages(searches: SearchResults[]): Promise<[first: number, second: number]> {
  const sums: [number, number] = [0, 0];
  for (const results of searches) {
    const ids = new Set<string>();
    for (const page of [0, 1]) {
      const { ms, value } = await timed(() => firstIds(results));
      sums[page] += ms;
      for (const id of value) ids.add(id);
    }
    assert.equal(ids.size, 2 * PAGE_SIZE);
  }
  return sums;
}

async function secondPage({ isQuick }: Context): Promise<Cliff[]> {
  const corpus = wordNet({ isQuick });
  const words = new QuerySource(corpus).ranked.slice(0, 60);
  const { session } = await build({ ...corpus, language: 'en' }, { thread: 'inline' });
  const calls: Record<string, (word: string) => SearchResults> = {
    search: (word) => session.search(word, { termMatch: 'exactOnly' }),
    searchText: (word) => session.searchText(word, { typos: 'auto' }),
  };
  return Object.entries(calls).map(([name, call]) => ({
    label: `The second page of \`${name}\` for WordNet's 60 commonest words; the first`,
    limit: 3,
    job: async () => (await timePages(words.map(call)))[1],
    baseline: async () => (await timePages(words.map(call)))[0],
  }));
}

async function longQueries({ sized }: Context): Promise<Cliff[]> {
  const words = new Words();
  const total = sized(200_000);
  const session = await create(list(total, (i) => item(i, { text: words.text(20) })));
  const snapshot = await session.exportSnapshot();
  const terms = words.ranked.slice(0, 1024);
  const searchAll = (queries: string[]) =>
    ms(async () => {
      for (const query of queries)
        assert.ok((await firstIds(session.search(query, { ...IDS_ONLY, termMatch: 'exactOnly' }))).length > 0);
    });
  const typeInto = (target: AppSearchSession, text: string) =>
    expectHits(target.searchText(text, { prefix: 'all', match: 'any' }), PAGE_SIZE);
  const megabytesAfter = async (text: string) => {
    const fresh = await reopen({ snapshot });
    await typeInto(fresh, text);
    const { sizeBytes } = await fresh.getStorageInfo();
    await fresh.close();
    return sizeBytes / 1e6;
  };
  const starts = [...new Set(words.ranked.map((word) => word.slice(0, 2)))];
  const texts = { 'one repeated prefix': 'e '.repeat(256), 'different prefixes': starts.join(' ').slice(0, 512) };
  return [
    {
      label: `An OR of 1,024 terms on ${count(total)} documents; each term alone`,
      job: () => searchAll([terms.join(' OR ')]),
      baseline: () => searchAll(terms),
    },
    ...Object.entries(texts).flatMap(([name, text]): Cliff[] => [
      {
        label: `512 characters of ${name} there; one letter`,
        job: () => ms(() => typeInto(session, text)),
        baseline: () => ms(() => typeInto(session, 'e')),
      },
      {
        label: `The database after 512 characters of ${name}; after one letter`,
        unit: 'MB',
        limit: 4,
        job: () => megabytesAfter(text),
        baseline: () => megabytesAfter('e'),
      },
    ]),
  ];
}

async function snippetOfBook({ sized }: Context): Promise<Cliff[]> {
  const length = sized(300_000);
  const session = await create([item('book', { text: `Opening, ${new Words().text(length)}` })]);
  const spec = { snippetCount: 1, snippetCountPerProperty: 1, maxSnippetSize: 100 };
  const snippet = async () => {
    const [{ matchInfos }] = await session.searchText('opening', spec).getNextPage();
    assert.equal(matchInfos[0].exactMatch, 'Opening');
  };
  return [
    {
      label: `A snippet of the first of ${count(length)} words; fetching them`,
      limit: 25,
      job: () => ms(snippet),
      baseline: () => ms(() => expectHits(session.searchText('opening'), 1)),
    },
  ];
}

async function manyStrings({ sized, folder }: Context): Promise<Cliff[]> {
  const words = new Words();
  const documents = list(sized(150_000), (number) => item(number, { number, name: words.name() }));
  const path = join(folder, 'names');
  await (await create(documents, { path })).close();
  const sortOne = async () => {
    const session = await reopen({ path });
    const time = await ms(() => expectHits(session.search('number == 7', { sortBy: [{ path: 'name' }] }), 1));
    await session.close();
    return time;
  };
  const session = await create(documents);
  const facet = (limit?: number) =>
    ms(async () => {
      const { name } = await session.search('').getFacets(['name'], { limit });
      assert.ok(limit ? name.length === limit : name.length > documents.length * 0.9);
    });
  await facet(10);
  return [
    {
      label: `Sorting one match among ${count(documents.length)} strings, after opening; putting them`,
      limit: 0.5,
      job: sortOne,
      baseline: () => ms(async () => (await create(documents)).close()),
    },
    {
      label: 'The ten commonest of those strings as a facet; all of them',
      limit: 0.33,
      job: () => facet(10),
      baseline: () => facet(),
    },
  ];
}

async function expiry({ sized }: Context): Promise<Cliff[]> {
  // No case follows this one in its process, so the clock may stand still.
  let now = Date.now();
  Date.now = () => now;
  const total = sized(300_000);
  const session = await create(
    list(total, (i) => item(i, {}, { creationTimestampMillis: now - total + i + 1, ttlMillis: total })),
  );
  const gets = (stepMs: number) =>
    ms(async () => {
      for (let i = 0; i < 200; i++, now += stepMs)
        (await session.getByDocumentId({ ids: [String(total - 1)] })).checkSuccess();
    });
  return [
    {
      label: `200 gets, while one of ${count(total)} documents expires before each; while none does`,
      limit: 10,
      job: () => gets(1),
      baseline: () => gets(0),
    },
  ];
}

async function sparsePuts({ sized, folder }: Context): Promise<Cliff[]> {
  const { random } = new Words();
  const names = list(40, (i) => `attribute_${i}`);
  const properties = Object.fromEntries(names.map((name) => [name, { type: 'string' } as const]));
  const total = sized(20_000);
  const reopeningAfter = async (name: string, isSet: (name: string, at: number) => boolean) => {
    const path = join(folder, name);
    const session = await create([], { path }, [{ schemaType: 'Item', properties }]);
    for (let i = 0; i < total; i++) {
      (await session.put([item(i, Object.fromEntries(names.filter(isSet).map((name) => [name, 'v'])))])).checkSuccess();
    }
    await session.close();
    return () => ms(async () => (await reopen({ path })).close());
  };
  return [
    {
      label: `Opening after ${count(total)} single puts of varying properties; of the same ones`,
      limit: 5,
      job: await reopeningAfter('varying', () => random.chance(0.3)),
      baseline: await reopeningAfter('same', (_, at) => at < 12),
    },
  ];
}

async function nestedPrefix({ sized }: Context): Promise<Cliff[]> {
  const schemas: SetSchemaRequest['schemas'] = [
    { schemaType: 'Part', properties: { open: TEXT, exact: { type: 'string', indexing: 'exactTerms' } } },
    {
      schemaType: 'Item',
      properties: {
        parts: { type: 'document', schemaType: 'Part', cardinality: 'repeated', indexNestedProperties: true },
      },
    },
  ];
  const prefixAmong = async (length: number) => {
    const parts = list(length, () => ({ schemaType: 'Part', properties: { open: 'hello', exact: 'hello' } }));
    const session = await create([item('whole', { parts })], {}, schemas);
    return () => ms(() => expectHits(session.search('hel', IDS_ONLY), 1));
  };
  return [
    {
      label: `A prefix in ${count(sized(40_000))} nested documents; in a tenth as many`,
      limit: 30,
      job: await prefixAmong(sized(40_000)),
      baseline: await prefixAmong(sized(4000)),
    },
  ];
}

async function manyNamespaces({ sized }: Context): Promise<Cliff[]> {
  const total = sized(20_000);
  const filterDocumentIds = list(200, String);
  const idsAmong = async (namespaces: number) => {
    const session = await create(list(total, (i) => item(i, {}, { namespace: `n${i % namespaces}` })));
    return () => ms(async () => assert.equal(await session.search('', { filterDocumentIds }).getCount(), 200));
  };
  return [
    {
      label: `A filter of 200 ids among ${count(total)} namespaces; in one`,
      limit: 50,
      job: await idsAmong(total),
      baseline: await idsAmong(1),
    },
  ];
}

/** Each builds its databases, and gives the cliffs that are measured on them. */
export const CASES = {
  secondPage,
  longQueries,
  snippetOfBook,
  manyStrings,
  sparsePuts,
  nestedPrefix,
  manyNamespaces,
  expiry,
};
