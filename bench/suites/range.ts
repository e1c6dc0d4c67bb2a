// The ten most relevant documents that have a word and a number within a range.

import type { SearchSpec } from '../../dist/node/index.js';
import { Checker } from '../corpora/checker.js';
import { PAGE_SIZE, type Query, QuerySource } from '../corpora/queries.js';
import { type Corpus, type Row, wordNet } from '../corpora/texts.js';
import { type BuiltFondant, firstIds, IDS_ONLY } from '../engines/fondant.js';
import type { BuiltFts5 } from '../engines/fts5.js';
import { entriesOf, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { answersOf, race } from '../harness/rounds.js';
import type { Awaitable } from '../harness/timing.js';
import { type Prepared, workload } from '../harness/workloads.js';
import { reportAgainstPeer } from '../report/against-peer.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

type Priced = Row & { price: number };

interface Range {
  low: number;
  high: number;
}

type RangeQuery = Query & Range;
type RangeSearch = (query: RangeQuery) => Awaitable<string[]>;

interface Input {
  engine: Thread | 'fts5';
  corpus: Corpus<Priced>;
  cases: RangeQuery[][];
}

const PRICE_LIMIT = 100_000;
const CASES = [
  { label: 'A common word, a tenth of the numbers', ranks: [0, 60], share: 0.1 },
  { label: 'A common word, a thousandth of the numbers', ranks: [0, 60], share: 0.001 },
  { label: 'Word of rank 200 to 1,000, a tenth of the numbers', ranks: [200, 1000], share: 0.1 },
];

function searchFondant({ session }: BuiltFondant): RangeSearch {
  const spec: SearchSpec = { ...IDS_ONLY, termMatch: 'exactOnly' };
  return ({ words, low, high }) => firstIds(session.search(`${words[0]} price >= ${low} price < ${high}`, spec));
}

function searchSqlite({ database }: BuiltFts5, { documents }: Corpus<Priced>): RangeSearch {
  database.exec('CREATE TABLE prices (id INTEGER PRIMARY KEY, price INTEGER); CREATE INDEX by_price ON prices (price)');
  const insert = database.prepare('INSERT INTO prices VALUES (?, ?)');
  database.transaction(() => {
    for (const [at, { price }] of documents.entries()) insert.run(at, price);
  })();
  database.exec('ANALYZE');
  // With `ORDER BY rank`, FTS5 would score every match before the range is applied.
  const select = database
    .prepare<[string, number, number], number>(`SELECT id FROM texts JOIN prices ON id = texts.rowid
      WHERE texts MATCH ? AND price >= ? AND price < ? ORDER BY bm25(texts) LIMIT 10`)
    .pluck();
  return ({ words, low, high }) => select.all(words[0], low, high).map((at) => documents[at].id);
}

/** Runs in a process of its own. */
export async function setUp({ engine, corpus, cases }: Input): Promise<Prepared<string[]>> {
  const built = await (await loadBuilder(engine))(corpus);
  const search = 'session' in built ? searchFondant(built) : searchSqlite(built, corpus);
  return { workloads: cases.map((queries) => workload(queries, search)) };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const texts = wordNet(settings);
  const source = new QuerySource(texts);
  const documents = texts.documents.map((row) => Object.assign(row, { price: source.random.int(0, PRICE_LIMIT - 1) }));
  const corpus = { ...texts, numbers: ['price'], documents };
  const prices = new Map(documents.map(({ id, price }) => [id, price]));
  const isWithin = (id: string, { low, high }: Range) => {
    const price = prices.get(id);
    return price !== undefined && price >= low && price < high;
  };
  const cases = CASES.map(({ ranks, share }) =>
    Array.from({ length: 60 }, (): RangeQuery => {
      const words = [source.wordOfRank(ranks[0], ranks[1])];
      const low = source.random.int(0, PRICE_LIMIT * (1 - share));
      const range = { low, high: low + PRICE_LIMIT * share };
      const sure = source.sureMatches('word', words).filter((at) => isWithin(documents[at].id, range));
      return { shape: 'word', words, ...range, leastHits: Math.min(PAGE_SIZE, sure.length) };
    }),
  );
  const checker = new Checker(corpus);
  const outcomes = await race(settings.among([...THREADS, 'fts5']), settings, {
    module: import.meta.url,
    setUp,
    inputOf: (engine) => ({ engine, corpus, cases }),
  });
  for (const [engine, outcome] of entriesOf(outcomes)) {
    for (const [i, queries] of cases.entries()) {
      const answers = answersOf(outcome, i);
      const outside = answers.flatMap((ids, q) => ids.filter((id) => !isWithin(id, queries[q])));
      report.wrong(labelOf(engine), [
        ...checker.problems(queries, answers),
        ...outside.map((id) => `${id} is out of range`),
      ]);
    }
  }
  reportAgainstPeer(report, outcomes, {
    corner: 'A word and a range on WordNet, µs',
    cases: CASES,
    peer: 'fts5',
    goal: 1,
  });
}
