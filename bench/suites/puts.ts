// The two extremes of writing: one document at a time to disk, and a whole corpus while searches keep coming.
import { join } from 'node:path';
import { Checker } from '../corpora/checker.js';
import type { Query } from '../corpora/queries.js';
import { type Corpus, type Row, wordNet } from '../corpora/texts.js';
import { open, put, schemaOf, searchesOf, toDocument } from '../engines/fondant.js';
import { type BuiltBy, entriesOf, labelOf, loadBuilder, THREADS, type Thread } from '../engines/index.js';
import { withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { answersOf, inRounds, micros, race } from '../harness/rounds.js';
import { figureOf, percentile, ratio, timed } from '../harness/timing.js';
import { soon, waitsDuring } from '../harness/waits.js';
import { type Prepared, workload } from '../harness/workloads.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface SingleInput {
  engine: Thread | 'fts5';
  corpus: Corpus;
  path: string;
}

interface BulkResult {
  ms: number;
  /** The milliseconds of each search. */
  waits: number[];
  answers: string[][];
}

const PUT_COUNT = 1000;
const FLUSHED_PUT_COUNT = 100;
/** A search during the put may come before any document that matches. */
const EARLY_QUERY: Query = { shape: 'and', words: ['of', 'the'], leastHits: 0 };

/** Adds a document so that it survives a killed process or, if `isFlushed`, a power cut. */
type Add = (document: Row, isFlushed: boolean) => unknown;

function adder(built: BuiltBy[SingleInput['engine']], { fields }: Corpus): Add {
  if ('session' in built) {
    const { session } = built;
    return async (document, isFlushed) => {
      await put(session, [document]);
      if (isFlushed) await session.requestFlush();
    };
  }
  const { database } = built;
  database.pragma('journal_mode = WAL');
  const insert = database.prepare(`INSERT INTO texts (${fields}) VALUES (${fields.map(() => '?')})`);
  let wasFlushed: boolean | undefined;
  return (document, isFlushed) => {
    if (isFlushed !== wasFlushed) database.pragma(`synchronous = ${isFlushed ? 'FULL' : 'NORMAL'}`);
    wasFlushed = isFlushed;
    insert.run(...fields.map((field) => document[field]));
  };
}

/** Runs in a process of its own. The last workload answers with the number of documents that are missing. */
export async function setUpSingle({ engine, corpus, path }: SingleInput): Promise<Prepared<unknown>> {
  const built = await (await loadBuilder(engine))(corpus, { path });
  const add = adder(built, corpus);
  let added = 0;
  const puts = (count: number, isFlushed: boolean) =>
    workload(corpus.documents.slice(0, count), (document) => add({ ...document, id: `new${added++}` }, isFlushed));
  const countLost = async () => {
    const stored =
      'session' in built
        ? await built.session.search('').getCount()
        : Number(built.database.prepare('SELECT count(*) FROM texts').pluck().get());
    return corpus.documents.length + added - stored;
  };
  return { workloads: [puts(PUT_COUNT, false), puts(FLUSHED_PUT_COUNT, true), [countLost]] };
}

/** Runs in a new process. */
export async function measureBulk({ thread, corpus }: { thread: Thread; corpus: Corpus }): Promise<BulkResult> {
  const session = await open({ thread });
  await session.setSchema(schemaOf(corpus));
  const answers: string[][] = [];
  const search = async () => answers.push(await searchesOf(session).and(EARLY_QUERY.words));
  await search();
  const documents = corpus.documents.map(toDocument);
  const putting = soon(() => timed(() => session.put(documents)));
  const waits = await waitsDuring(putting, search);
  const { ms, value } = await putting;
  value.checkSuccess();
  return { ms, waits, answers };
}

async function runSingle(report: Report, settings: Settings, corpus: Corpus): Promise<void> {
  const outcomes = await withTemporaryFolder((folder) =>
    race(settings.among([...THREADS, 'fts5']), settings, {
      module: import.meta.url,
      setUp: setUpSingle,
      inputOf: (engine) => ({ engine, corpus, path: join(folder, engine) }),
    }),
  );
  for (const [engine, outcome] of entriesOf(outcomes)) {
    const [lost] = answersOf(outcome, 2);
    if (lost !== 0) report.wrong(labelOf(engine), [`lost ${lost} documents`]);
  }
  report.byEngine('One document added to WordNet on disk, µs', outcomes, [
    ['Safe from a killed process, mean', (outcome) => micros(outcome, 0)],
    ['Its 99th percentile', (outcome) => micros(outcome, 0, 'p99')],
    ['Safe from a power cut, mean', (outcome) => micros(outcome, 1)],
  ]);
}

async function runBulk(report: Report, settings: Settings, corpus: Corpus): Promise<void> {
  const results = await inRounds(settings.among(THREADS), settings.rounds, (thread) =>
    isolate(import.meta.url, measureBulk, { thread, corpus }),
  );
  const putMs = (rounds: BulkResult[]) => figureOf(rounds, ({ ms }) => ms);
  const waitMs = (fraction: number) => (rounds: BulkResult[]) =>
    figureOf(rounds, ({ waits }) => percentile(waits, fraction));
  const checker = new Checker(corpus);
  for (const [thread, rounds] of entriesOf(results)) {
    const answers = rounds.flatMap(({ answers }) => answers);
    report.wrong(labelOf(thread), checker.problems(Array(answers.length).fill(EARLY_QUERY), answers));
    report.atMost(
      `The slowest search during a put over that put's time, ${thread}`,
      ratio(waitMs(1)(rounds), putMs(rounds)),
      0.1,
    );
  }
  report.byEngine('Searching during one put of all WordNet, ms', results, [
    ['The put', putMs],
    ['The median search', waitMs(0.5)],
    ['The slowest search', waitMs(1)],
  ]);
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  await runSingle(report, settings, corpus);
  await runBulk(report, settings, corpus);
}
