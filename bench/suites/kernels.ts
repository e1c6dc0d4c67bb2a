// The core's hot loops, each beside the same algorithm in JavaScript on typed arrays.
import { Kernels } from '../../test/kernels/harness.js';
import { Random } from '../../test/support/random.js';
import { type Corpus, wordNet } from '../corpora/texts.js';
import { isolate } from '../harness/isolate.js';
import { bestPass } from '../harness/timing.js';
import { bitsetRace, listRace } from '../kernels/intersection.js';
import { dotProductRace, scoringRace } from '../kernels/scoring.js';
import { tokenizerRace } from '../kernels/tokenizer.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

/** Times are in microseconds. */
interface Result {
  label: string;
  wasm: number;
  javascript: number;
  isSame: boolean;
}

/** Runs in a process of its own. */
export async function measure({ corpus, budgetMs }: { corpus: Corpus; budgetMs: number }): Promise<Result[]> {
  const random = new Random(8);
  const races = [
    tokenizerRace(new Kernels(), corpus),
    ...[listRace, bitsetRace, scoringRace, dotProductRace].map((race) => race(new Kernels(), random)),
  ];
  const results = [];
  for (const { label, ...sides } of races) {
    const wasm = await bestPass([label], sides.wasm, { budgetMs });
    const javascript = await bestPass([label], sides.javascript, { budgetMs });
    const isSame = wasm.answers[0].join() === javascript.answers[0].join();
    results.push({ label, wasm: wasm.micros, javascript: javascript.micros, isSame });
  }
  return results;
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const results = await isolate(import.meta.url, measure, { corpus: wordNet(settings), budgetMs: settings.budgetMs });
  for (const { label, isSame } of results) if (!isSame) report.wrong(label, ['the two versions disagree']);
  report.table(
    ['Kernel', 'WebAssembly, µs', 'JavaScript, µs', 'Times faster'],
    results.map(({ label, wasm, javascript }) => [label, wasm, javascript, javascript / wasm]),
  );
}
