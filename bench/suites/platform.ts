// Client processes that search through a host while another one writes, beside a local session under the same load.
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
import { type Latencies, mean, percentile, timed } from '../harness/timing.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Work {
  queries: Query[];
  durationMs: number;
}

/** What one reader saw. */
interface Reading extends Latencies<string[]> {
  perSecond: number;
}

interface Round {
  readers: Reading[];
  perSecond: number;
  latencies: number[];
}

/** Starts a process, and runs a first task in it. */
type Start = <Input>(task: Task<Input, void>, input: Input) => Promise<Isolated>;

const WRITE_INTERVAL_MS = 20;
const DOCUMENTS_PER_WRITE = 10;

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

/** `round` gives what each reader saw. The first round warms up every process, and the better of two more counts. */
async function bestRound(round: () => Promise<Reading[]>): Promise<Round> {
  const rounds: Round[] = [];
  for (let i = 0; i < 3; i++) {
    const readers = await round();
    const perSecond = readers.reduce((sum, reader) => sum + reader.perSecond, 0);
    rounds.push({ readers, perSecond, latencies: readers.flatMap(({ latencies }) => latencies) });
  }
  return rounds[1].perSecond > rounds[2].perSecond ? rounds[1] : rounds[2];
}

async function withProcesses(work: (start: Start) => Promise<Round>): Promise<Round> {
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

function measureLocal(folder: string, corpus: Corpus, work: Work): Promise<Round> {
  return withProcesses(async (start) => {
    const local = await start(openLocal, { path: join(folder, 'local') });
    await local.call(load, corpus);
    return bestRound(async () => [await local.call(readAndWrite, work)]);
  });
}

function measureHost(folder: string, corpus: Corpus, work: Work, clientCount: number): Promise<Round> {
  const name = `host${clientCount}`;
  const socket = process.platform === 'win32' ? `${basename(folder)}-${name}` : join(folder, `${name}.sock`);
  const key = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  return withProcesses(async (start) => {
    await start(host, { path: join(folder, name), socket });
    const writer = await start(connect, { socket, key });
    await writer.call(load, corpus);
    const clients = await Promise.all(Array.from({ length: clientCount }, () => start(connect, { socket, key })));
    return bestRound(async () => {
      const [, ...readers] = await Promise.all([
        writer.call(write, work),
        ...clients.map((client) => client.call(read, work)),
      ]);
      return readers;
    });
  });
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const kinds = new QuerySource(corpus).drawKinds();
  // The kinds take turns, so that a round has the same mix wherever it ends.
  const queries = kinds[0].queries.flatMap((_, i) => kinds.map(({ queries }) => queries[i]));
  const work = { queries, durationMs: 2 * settings.budgetMs };
  const [local, one, eight] = await withTemporaryFolder(async (folder) => [
    await measureLocal(folder, corpus, work),
    await measureHost(folder, corpus, work, 1),
    await measureHost(folder, corpus, work, 8),
  ]);
  const checker = new Checker(corpus);
  const rounds = { 'Local worker session': local, 'Host, 1 client': one, 'Host, 8 clients': eight };
  const rows = Object.entries(rounds).map(([label, { readers, perSecond, latencies }]) => {
    for (const { answers } of readers) report.wrong(label, checker.problems(queries, answers));
    return [label, perSecond, mean(latencies), percentile(latencies, 0.99)];
  });
  report.table(['The nine kinds on WordNet', 'Queries a second', 'Mean, µs', '99th percentile, µs'], rows);
  report.atMost("One client's query time over a worker session's", mean(one.latencies) / mean(local.latencies), 2);
}
