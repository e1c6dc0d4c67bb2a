import { type ByEngine, type Engine, labelOf } from '../engines/index.js';
import { micros, type Outcome } from '../harness/rounds.js';
import { ratio } from '../harness/timing.js';
import type { Report } from './report.js';

/** A row of times for each workload, and for each the target that Fondant inline is `goal` times as fast as the peer. */
export function reportAgainstPeer(
  report: Report,
  outcomes: ByEngine<Outcome<unknown>>,
  { corner, cases, peer, goal }: { corner: string; cases: { label: string }[]; peer: Engine; goal: number },
): void {
  report.byEngine(
    corner,
    outcomes,
    cases.map(({ label }, i) => [label, (outcome) => micros(outcome, i)]),
  );
  for (const [i, { label }] of cases.entries()) {
    const gain = ratio(micros(outcomes[peer], i), micros(outcomes.inline, i));
    report.atLeast(`${label}, inline: times faster than ${labelOf(peer)}`, gain, goal);
  }
}
