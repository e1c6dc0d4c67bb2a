// The core's hot loops, each beside the same algorithm in JavaScript on typed arrays. The two must give equal results.
import { Kernels } from '../../test/kernels/harness.js';
import { Random } from '../../test/support/random.js';
import { type Corpus, wordNet } from '../corpora/texts.js';
import { answersOf, micros, race } from '../harness/rounds.js';
import { ratio } from '../harness/timing.js';
import type { Prepared } from '../harness/workloads.js';
import { bitsetRace, listRace } from '../kernels/intersection.js';
import type { Numbers } from '../kernels/race.js';
import { dotProductRace, scoringRace } from '../kernels/scoring.js';
import { tokenizerRace } from '../kernels/tokenizer.js';
import type { Report } from '../report/report.js';
import type { Settings } from '../settings.js';

type Side = 'wasm' | 'javascript';

/** Runs in a process of its own. The note has the kernels' labels. */
export function setUp({ side, corpus }: { side: Side; corpus: Corpus }): Prepared<Numbers, string[]> {
  const random = new Random(8);
  const races = [
    tokenizerRace(new Kernels(), corpus),
    ...[listRace, bitsetRace, scoringRace, dotProductRace].map((race) => race(new Kernels(), random)),
  ];
  return { workloads: races.map((race) => [race[side]]), note: races.map(({ label }) => label) };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const corpus = wordNet(settings);
  const { wasm, javascript } = await race<Side, { side: Side; corpus: Corpus }, Numbers, string[]>(
    ['wasm', 'javascript'],
    settings,
    {
      module: import.meta.url,
      setUp,
      inputOf: (side) => ({ side, corpus }),
    },
  );
  if (!wasm?.note || !javascript) return;
  const rows = wasm.note.map((label, i) => {
    const isSame = answersOf(wasm, i).join() === answersOf(javascript, i).join();
    if (!isSame) report.wrong(label, ['the two versions disagree']);
    return [label, micros(wasm, i), micros(javascript, i), ratio(micros(javascript, i), micros(wasm, i))];
  });
  report.detail(['Kernel', 'WebAssembly, µs', 'JavaScript, µs', 'Times faster'], rows);
}
