// The two extremes of writing: one document at a time to disk, and a whole corpus while searches keep coming.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Checker } from '../corpora/checker.js';
import type { Query } from '../corpora/queries.js';
import { type Corpus, type Row, wordNet } from '../corpora/texts.js';
import { open, put, schemaOf, searchesOf, toDocument } from '../engines/fondant.js';
import { type BuiltBy, type ByEngine, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { bestLatencies, mean, percentile, timed } from '../harness/timing.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface SingleInput {
  engine: Thread | 'fts5';
  corpus: Corpus;
  path: string;
  budgetMs: number;
}

/** The microseconds of each put, and the number of documents that are missing afterwards. */
interface SingleResult {
  plain: number[];
  flushed: number[];
  lost: number;
}

interface BulkResult {
  ms: number;
  /** The milliseconds of each search. */
  waits: number[];
  answers: string[][];
}

const PUT_COUNT = 1000;
const FLUSHED_PUT_COUNT = 100;
const SEARCH_INTERVAL_MS = 10;
/** A search during the put may come before any document that matches. */
const EARLY_QUERY: Query = { shape: 'and', words: ['of', 'the'], leastHits: 0 };

/** A function that adds a document, so that it survives a killed process or, if `isFlushed`, a power cut. */
function adder(
  built: BuiltBy[SingleInput['engine']],
  { fields }: Corpus,
  isFlushed: boolean,
): (document: Row) => unknown {
  if ('session' in built) {
    const { session } = built;
    return async (document) => {
      await put(session, [document]);
      if (isFlushed) await session.requestFlush();
    };
  }
  const { database } = built;
  database.pragma('journal_mode = WAL');
  database.pragma(`synchronous = ${isFlushed ? 'FULL' : 'NORMAL'}`);
  const insert = database.prepare(`INSERT INTO texts (${fields}) VALUES (${fields.map(() => '?')})`);
  return (document) => insert.run(...fields.map((field) => document[field]));
}

/** Runs in a process of its own. */
export async function measureSingle({ engine, corpus, path, budgetMs }: SingleInput): Promise<SingleResult> {
  const built = await (await loadBuilder(engine))(corpus, { path });
  let added = 0;
  const time = async (count: number, isFlushed: boolean) => {
    const add = adder(built, corpus, isFlushed);
    const addNew = async (document: Row) => void (await add({ ...document, id: `new${added++}` }));
    return (await bestLatencies(corpus.documents.slice(0, count), addNew, { budgetMs })).latencies;
  };
  const plain = await time(PUT_COUNT, false);
  const flushed = await time(FLUSHED_PUT_COUNT, true);
  const stored =
    'session' in built
      ? await built.session.search('').getCount()
      : Number(built.database.prepare('SELECT count(*) FROM texts').pluck().get());
  return { plain, flushed, lost: corpus.documents.length + added - stored };
}

/** Runs in a process of its own. A search's time counts from when it was due, so a blocked caller shows too. */
export async function measureBulk({ thread, corpus }: { thread: Thread; corpus: Corpus }): Promise<BulkResult> {
  const session = await open({ thread });
  await session.setSchema(schemaOf(corpus));
  const search = () => searchesOf(session).and(EARLY_QUERY.words);
  await search();
  const documents = corpus.documents.map(toDocument);
  const waits: number[] = [];
  const answers: string[][] = [];
  let isPutting = true;
  const searching = (async () => {
    while (isPutting) {
      const due = performance.now() + SEARCH_INTERVAL_MS;
      await sleep(SEARCH_INTERVAL_MS);
      answers.push(await search());
      waits.push(performance.now() - due);
    }
  })();
  const { ms, value } = await timed(() => session.put(documents));
  isPutting = false;
  await searching;
  value.checkSuccess();
  return { ms, waits, answers };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const single: ByEngine<SingleResult> = {};
  await withTemporaryFolder(async (folder) => {
    for (const engine of settings.among([...THREADS, 'fts5'])) {
      const input = { engine, corpus, path: join(folder, engine), budgetMs: settings.budgetMs };
      single[engine] = await isolate(import.meta.url, measureSingle, input);
      if (single[engine].lost) report.wrong(labelOf(engine), [`lost ${single[engine].lost} documents`]);
    }
  });
  report.byEngine('One document added to WordNet on disk, µs', single, [
    ['Safe from a killed process, mean', ({ plain }) => mean(plain)],
    ['Its 99th percentile', ({ plain }) => percentile(plain, 0.99)],
    ['Safe from a power cut, mean', ({ flushed }) => mean(flushed)],
    ['Its 99th percentile', ({ flushed }) => percentile(flushed, 0.99)],
  ]);

  const checker = new Checker(corpus);
  const bulk: ByEngine<BulkResult> = {};
  for (const thread of settings.among(THREADS)) {
    bulk[thread] = await isolate(import.meta.url, measureBulk, { thread, corpus });
    const { ms, waits, answers } = bulk[thread];
    report.wrong(labelOf(thread), checker.problems(Array(answers.length).fill(EARLY_QUERY), answers));
    report.atMost(`The slowest search during a put over that put's time, ${thread}`, percentile(waits, 1) / ms, 0.1);
  }
  report.byEngine('Searching during one put of all WordNet', bulk, [
    ['The put, ms', ({ ms }) => ms],
    ['Searches', ({ waits }) => waits.length],
    ['The median search, ms', ({ waits }) => percentile(waits, 0.5)],
    ['The slowest search, ms', ({ waits }) => percentile(waits, 1)],
  ]);
}
