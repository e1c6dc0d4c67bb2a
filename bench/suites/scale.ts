// Whether the cost of a document stays the same in a database ten times as large.
import { type Corpus, wordNet } from '../corpora/texts.js';
import { build, open, searchesOf } from '../engines/fondant.js';
import { labelOf, THREADS, type Thread } from '../engines/index.js';
import { isolate } from '../harness/isolate.js';
import { memoryInUse, memorySince } from '../harness/memory.js';
import { bestAttempt, timed } from '../harness/timing.js';
import { type Cell, figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Input {
  thread: Thread;
  corpus: Corpus;
  copies: number;
}

interface Result {
  ms: number;
  openMs: number;
  bytes: number;
  count: number;
  matchCount: number;
}

const WORD = 'water';

/** Runs in a process of its own. */
export async function measure({ thread, corpus, copies }: Input): Promise<Result> {
  const copy = (_: unknown, number: number) =>
    corpus.documents.map((document) => ({ ...document, id: [document.id, number].join('-') }));
  const larger = { ...corpus, documents: Array.from({ length: copies }, copy).flat() };
  const before = await memoryInUse();
  const { ms, value: session } = await timed(async () => {
    const { session, searches } = await build(larger, { thread });
    await searches.word([WORD]);
    return session;
  });
  const { held, resident } = await memorySince(before);
  const snapshot = await session.exportSnapshot();
  await session.close();
  const { ms: openMs, value: reopened } = await timed(async () => {
    const reopened = await open({ thread, snapshot });
    await searchesOf(reopened).word([WORD]);
    return reopened;
  });
  const matchCount = await reopened.search(WORD).getCount();
  return { ms, openMs, bytes: thread === 'inline' ? held : resident, count: larger.documents.length, matchCount };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const rows: Cell[][] = [];
  for (const thread of settings.among(THREADS)) {
    const at = (copies: number) =>
      bestAttempt(() => isolate(import.meta.url, measure, { thread, corpus, copies }), settings);
    const one = await at(1);
    const ten = await at(10);
    if (one.matchCount === 0 || ten.matchCount !== 10 * one.matchCount) {
      report.wrong(labelOf(thread), [`found ${one.matchCount} matches in one copy and ${ten.matchCount} in ten`]);
    }
    const costs: [what: string, unit: string, cost: (result: Result) => number][] = [
      ['Indexing', 'µs', ({ ms }) => ms * 1000],
      ['Opening a snapshot', 'µs', ({ openMs }) => openMs * 1000],
      [thread === 'inline' ? 'Memory held' : 'Growth of the process', 'bytes', ({ bytes }) => bytes],
    ];
    for (const [what, unit, cost] of costs) {
      const [small, large] = [one, ten].map((result) => cost(result) / result.count);
      rows.push([`${what}, ${thread}, ${unit}`, small, large]);
      report.atMost(`${what}, ${thread}: cost of a document at ten times over one`, large / small, 1.5);
    }
  }
  const { length } = corpus.documents;
  report.table(['Per document', `${figure(length)} documents`, `${figure(10 * length)} documents`], rows);
}
