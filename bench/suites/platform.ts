// Client processes that search through a host while another one writes, beside a local session under the same load.
// Each client keeps one query in flight. The local session reads and writes by itself. All databases are on disk, and
// all processes share the machine's cores.
import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { AppSearchSession } from '../../dist/node/index.js';
import { connectSession, type HostOptions, startHost } from '../../dist/node/platform.js';
import { Random } from '../../test/support/random.js';
import { Checker } from '../corpora/checker.js';
import { type Query, QuerySource } from '../corpora/queries.js';
import { type Corpus, type Row, wordNet } from '../corpora/texts.js';
import { fill, open, put, searchesOf } from '../engines/fondant.js';
import { withTemporaryFolder } from '../harness/folder.js';
import { Isolated, type Task } from '../harness/isolate.js';
import { inRounds } from '../harness/rounds.js';
import { figureOf, mean, percentile, ratio, timed } from '../harness/timing.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Work {
  queries: Query[];
  durationMs: number;
}

/** What one reader saw. */
interface Reading {
  latencies: number[];
  answers: string[][];
  perSecond: number;
}

/** From the label of a row to a round of it, which gives what each reader saw. */
type Setups = Record<string, () => Promise<Reading[]>>;

/** Starts a process, and runs a first task in it. */
type Start = <Input>(task: Task<Input, void>, input: Input) => Promise<Isolated>;

const WRITE_INTERVAL_MS = 20;
const DOCUMENTS_PER_WRITE = 10;
const CLIENT_COUNT = 8;
/** A round is this many times as long as others, so that it has many writes. */
const ROUND_FACTOR = 8;

// Each of the exports below runs in one of the suite's processes, and this is what that process holds.
let session: AppSearchSession;
let documents: Row[];

export async function host(options: HostOptions): Promise<void> {
  await startHost(options);
}

export async function connect({ socket, key }: { socket: string; key: string | Buffer }): Promise<void> {
  session = await connectSession({
    socket,
    packageName: 'bench',
    database: 'bench',
    privateKey: createPrivateKey(key),
  });
}

export async function openLocal({ path }: { path: string }): Promise<void> {
  session = await open({ path });
}

export async function load(corpus: Corpus): Promise<void> {
  ({ documents } = corpus);
  await fill(session, corpus);
}

export async function write({ durationMs }: Work): Promise<void> {
  const random = new Random(7);
  for (const end = performance.now() + durationMs; performance.now() < end; await sleep(WRITE_INTERVAL_MS)) {
    await put(
      session,
      Array.from({ length: DOCUMENTS_PER_WRITE }, () => random.pick(documents)),
    );
  }
}

/** Keeps one query in flight, and the last answer to each. */
export async function read({ queries, durationMs }: Work): Promise<Reading> {
  const searches = searchesOf(session);
  const latencies: number[] = [];
  const answers: string[][] = [];
  const start = performance.now();
  for (let i = 0; performance.now() - start < durationMs; i = (i + 1) % queries.length) {
    const { ms, value } = await timed(() => searches[queries[i].shape](queries[i].words));
    latencies.push(ms * 1000);
    answers[i] = value;
  }
  return { latencies, answers, perSecond: (latencies.length * 1000) / (performance.now() - start) };
}

export async function readAndWrite(work: Work): Promise<Reading> {
  return (await Promise.all([read(work), write(work)]))[0];
}

async function withProcesses<Result>(work: (start: Start) => Promise<Result>): Promise<Result> {
  const processes: Isolated[] = [];
  const start: Start = async (task, input) => {
    const isolated = new Isolated(import.meta.url);
    processes.push(isolated);
    await isolated.call(task, input);
    return isolated;
  };
  try {
    return await work(start);
  } finally {
    for (const isolated of processes.reverse()) await isolated.stop();
  }
}

async function startAll(start: Start, folder: string, corpus: Corpus, work: Work): Promise<Setups> {
  const socket = process.platform === 'win32' ? basename(folder) : join(folder, 'host.sock');
  const key = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  const local = await start(openLocal, { path: join(folder, 'local') });
  await start(host, { path: join(folder, 'host'), socket });
  const writer = await start(connect, { socket, key });
  await Promise.all([local.call(load, corpus), writer.call(load, corpus)]);
  const clients = await Promise.all(Array.from({ length: CLIENT_COUNT }, () => start(connect, { socket, key })));
  const through = (readers: Isolated[]) => async () => {
    const [, ...readings] = await Promise.all([
      writer.call(write, work),
      ...readers.map((reader) => reader.call(read, work)),
    ]);
    return readings;
  };
  return {
    'Local worker session': async () => [await local.call(readAndWrite, work)],
    'Host, 1 client': through(clients.slice(0, 1)),
    [`Host, ${CLIENT_COUNT} clients`]: through(clients),
  };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const kinds = new QuerySource(corpus).drawKinds();
  // The kinds take turns, so that a round has the same mix wherever it ends.
  const queries = kinds[0].queries.flatMap((_, i) => kinds.map(({ queries }) => queries[i]));
  const work = { queries, durationMs: ROUND_FACTOR * settings.roundMs };
  const results = await withTemporaryFolder((folder) =>
    withProcesses(async (start) => {
      const setups = await startAll(start, folder, corpus, work);
      for (const warmUp of Object.values(setups)) await warmUp();
      return inRounds(Object.keys(setups), settings.rounds, (label) => setups[label]());
    }),
  );
  const checker = new Checker(corpus);
  const latenciesOf = (readings: Reading[]) => readings.flatMap(({ latencies }) => latencies);
  const rows = Object.entries(results).map(([label, rounds = []]) => {
    for (const { answers } of rounds[0]) report.wrong(label, checker.problems(queries, answers));
    return {
      label,
      perSecond: figureOf(rounds, (readings) => readings.reduce((sum, { perSecond }) => sum + perSecond, 0)),
      micros: figureOf(rounds, (readings) => mean(latenciesOf(readings))),
      p99: figureOf(rounds, (readings) => percentile(latenciesOf(readings), 0.99)),
    };
  });
  report.detail(
    ['The nine kinds on WordNet', 'Queries a second', 'Mean, µs', '99th percentile, µs'],
    rows.map(Object.values),
  );
  report.atMost("One client's query time over a worker session's", ratio(rows[1].micros, rows[0].micros), 2);
}
