// Whether the cost of a document stays the same in a database ten times as large.
import { type Corpus, wordNet } from '../corpora/texts.js';
import { build, open, searchesOf } from '../engines/fondant.js';
import { isolate } from '../harness/isolate.js';
import { memoryInUse, memorySince } from '../harness/memory.js';
import { inRounds } from '../harness/rounds.js';
import { figureOf, ratio, timed } from '../harness/timing.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

interface Result {
  ms: number;
  openMs: number;
  bytes: number;
  count: number;
  matchCount: number;
}

const WORD = 'water';
const COPIES = { one: 1, ten: 10 };
const COSTS: [what: string, unit: string, cost: (result: Result) => number][] = [
  ['Indexing', 'µs', ({ ms }) => ms * 1000],
  ['Opening a snapshot', 'µs', ({ openMs }) => openMs * 1000],
  ['Memory held', 'bytes', ({ bytes }) => bytes],
];

/** Runs in a new process. */
export async function measure({ corpus, copies }: { corpus: Corpus; copies: number }): Promise<Result> {
  const copy = (_: unknown, number: number) =>
    corpus.documents.map((document) => ({ ...document, id: [document.id, number].join('-') }));
  const larger = { ...corpus, documents: Array.from({ length: copies }, copy).flat() };
  const before = await memoryInUse();
  const { ms, value: session } = await timed(async () => {
    const { session, searches } = await build(larger, { thread: 'inline' });
    await searches.word([WORD]);
    return session;
  });
  const { held } = await memorySince(before);
  const snapshot = await session.exportSnapshot();
  await session.close();
  const { ms: openMs, value: reopened } = await timed(async () => {
    const reopened = await open({ thread: 'inline', snapshot });
    await searchesOf(reopened).word([WORD]);
    return reopened;
  });
  const matchCount = await reopened.search(WORD).getCount();
  return { ms, openMs, bytes: held, count: larger.documents.length, matchCount };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const { one = [], ten = [] } = await inRounds(['one', 'ten'], settings.longRounds, (size) =>
    isolate(import.meta.url, measure, { corpus, copies: COPIES[size] }),
  );
  if (one[0].matchCount === 0 || ten[0].matchCount !== 10 * one[0].matchCount) {
    report.wrong('Fondant', [`found ${one[0].matchCount} matches in one copy and ${ten[0].matchCount} in ten`]);
  }
  const rows = COSTS.map(([what, unit, cost]) => {
    const [small, large] = [one, ten].map((rounds) => figureOf(rounds, (result) => cost(result) / result.count));
    report.atMost(`${what}, inline: cost of a document at ten times over one`, ratio(large, small), 1.5);
    return [`${what}, ${unit}`, small, large];
  });
  report.table(['Per document, inline', ...[one, ten].map(([{ count }]) => `${figure(count)} documents`)], rows);
}
