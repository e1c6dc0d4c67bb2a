import type { ByEngine } from '../engines/index.js';
import { type Pass, ratio } from '../harness/timing.js';
import type { Report } from './report.js';

/** A row of times for each case, and for each the target that Fondant inline is as fast as SQLite. */
export function reportAgainstSqlite(
  report: Report,
  corner: string,
  cases: { label: string }[],
  results: ByEngine<Pass<unknown>[]>,
): void {
  report.byEngine(
    corner,
    results,
    cases.map(({ label }, i) => [label, (passes) => passes[i].micros]),
  );
  for (const [i, { label }] of cases.entries()) {
    report.atLeast(
      `${label}: times faster than SQLite`,
      ratio(results.fts5?.[i].micros, results.inline?.[i].micros),
      1,
    );
  }
}
