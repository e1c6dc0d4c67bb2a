// Costs that could outgrow their job, and the waits that upkeep causes in a large database.
import { join } from 'node:path';
import { CASES, type Cliff } from '../cliffs/cases.js';
import { type Life, live } from '../cliffs/upkeep.js';
import { withTemporaryFolder } from '../harness/folder.js';
import { isolate } from '../harness/isolate.js';
import { inRounds } from '../harness/rounds.js';
import { type Figure, figureOf, ratio } from '../harness/timing.js';
import { figure, type Report } from '../report/report.js';
import type { Settings } from '../settings.js';

type CaseName = keyof typeof CASES;

interface Measured extends Omit<Cliff, 'job' | 'baseline'> {
  job?: Figure;
  baseline?: Figure;
}

const QUICK_DIVISOR = 50;
/** A baseline that is quicker counts as this, or its noise would decide the ratio. */
const LEAST_BASELINE_MS = 1;
const LONGEST_WAIT_MS = 50;
const UPKEEP = new URL('../cliffs/upkeep.js', import.meta.url).href;
const PHASES: [keyof Life['phases'], string][] = [
  ['growing', 'Putting them in batches, with merges and checkpoints'],
  ['facet', 'The first facet on a property'],
  ['compacting', 'A compaction, with its merge and checkpoint'],
];

/** Runs in a process of its own. */
export async function measure({
  names,
  folder,
  isQuick,
  rounds,
}: {
  names: CaseName[];
  folder: string;
  isQuick: boolean;
  rounds: number;
}): Promise<Measured[]> {
  const sized = (full: number) => (isQuick ? full / QUICK_DIVISOR : full);
  const measured = [];
  for (const name of names) {
    for (const { job, baseline, ...cliff } of await CASES[name]({ isQuick, folder, sized })) {
      const sides = { baseline, job };
      const costs = await inRounds(['baseline', 'job'], rounds, (side) => sides[side]());
      measured.push({ ...cliff, job: figureOf(costs.job, Number), baseline: figureOf(costs.baseline, Number) });
    }
  }
  return measured;
}

async function measureCases({ isQuick, longRounds }: Settings): Promise<Measured[]> {
  const all = Object.keys(CASES) as CaseName[];
  const measured = [];
  for (const names of isQuick ? [all] : all.map((name) => [name])) {
    measured.push(
      ...(await withTemporaryFolder((folder) =>
        isolate(import.meta.url, measure, { names, folder, isQuick, rounds: longRounds }),
      )),
    );
  }
  return measured;
}

/** Returns the cliff that needs as large a database. */
async function measureUpkeep(report: Report, { isQuick, longRounds }: Settings): Promise<Measured> {
  const total = isQuick ? 5000 : 1_000_000;
  const { worker: lives } = await inRounds(['worker'], longRounds, () =>
    withTemporaryFolder((folder) => isolate(UPKEEP, live, { total, path: join(folder, 'data') })),
  );
  const rows = PHASES.map(([phase, label]) => {
    const [took, read, write] = (['took', 'longestRead', 'longestWrite'] as const).map((key) =>
      figureOf(lives, ({ phases }) => phases[phase][key]),
    );
    report.atMost(`${label}: the longest read, ms`, read?.value ?? Number.NaN, LONGEST_WAIT_MS);
    report.atMost(`${label}: the longest write, ms`, write?.value ?? Number.NaN, LONGEST_WAIT_MS);
    return [label, took, read, write];
  });
  report.table([`${figure(total)} documents, worker, ms`, 'It takes', 'The longest read', 'The longest write'], rows);
  return {
    label: `The second page of ${figure(total)} matches, through the worker; the first`,
    limit: 3,
    job: figureOf(lives, ({ pages }) => pages[1]),
    baseline: figureOf(lives, ({ pages }) => pages[0]),
  };
}

export async function run(report: Report, settings: Settings): Promise<void> {
  const cliffs = [await measureUpkeep(report, settings), ...(await measureCases(settings))];
  const rows = cliffs.map(({ label, unit = 'ms', limit, job, baseline }) => {
    const times = ratio(job, Math.max(baseline?.value ?? Number.NaN, unit === 'ms' ? LEAST_BASELINE_MS : 0));
    if (limit) report.atMost(label, times, limit);
    return [label, unit, job, baseline, times];
  });
  report.detail(['The job; its baseline. Inline, unless it says otherwise', 'Unit', 'Job', 'Baseline', 'Ratio'], rows);
}
