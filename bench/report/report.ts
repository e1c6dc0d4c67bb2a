// What one suite found: tables, targets and wrong answers, printed as Markdown.
import { type ByEngine, type Engine, entriesOf, labelOf } from '../engines/index.js';
import type { Figure } from '../harness/timing.js';

export type Cell = string | number | Figure | undefined;

/** A row's label, and how to fill its cell for one engine. */
export type Line<Result> = [label: string, cell: (result: Result) => Cell];

export interface Bar {
  engine: Engine;
  value: number | undefined;
  isRough?: boolean;
  remark?: string;
}

export interface Panel {
  title: string;
  unit: string;
  bars: Bar[];
}

export interface Chart {
  title: string;
  panels: Panel[];
}

/** Three significant digits, or all the whole ones. A missing value leaves the cell empty. */
export function figure(value = Number.NaN): string {
  if (!Number.isFinite(value)) return '';
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en-US', digits);
}

function textOf(cell: Cell): string {
  if (typeof cell !== 'object') return typeof cell === 'string' ? cell : figure(cell);
  const spread = cell.spread === undefined ? '' : ` ±${Math.round(cell.spread * 100)}%`;
  return `${cell.isRough ? '~' : ''}${figure(cell.value)}${spread}`;
}

function markdownTable(head: string[], rows: Cell[][]): string {
  const cells = [head, ...rows].map((row) => row.map(textOf));
  const widths = head.map((_, column) => Math.max(4, ...cells.map((row) => row[column].length)));
  const line = (row: string[]) =>
    `| ${row.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => (i ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width)));
  return [cells[0], rule, ...cells.slice(1)].map(line).join('\n');
}

export class Report {
  readonly blocks: string[] = [];
  readonly targets: { what: string; ratio: number; goal: string; holds: boolean }[] = [];
  readonly problems: string[] = [];
  /** The data of the chart, from the suite that has one. */
  chart?: Chart;

  table(head: string[], rows: Cell[][]): void {
    if (head.length > 1 && rows.length > 0) this.blocks.push(markdownTable(head, rows));
  }

  /** A column for each engine in `results`. */
  byEngine<Result>(corner: string, results: ByEngine<Result>, rows: Line<Result>[]): void {
    const columns = entriesOf(results);
    this.table(
      [corner, ...columns.map(([engine]) => labelOf(engine))],
      rows.map(([label, cell]) => [label, ...columns.map(([, result]) => cell(result))]),
    );
  }

  note(text: string): void {
    this.blocks.push(text);
  }

  atLeast(what: string, ratio: number, bound: number): void {
    this.target(what, ratio, `at least ${bound}`, ratio >= bound);
  }

  atMost(what: string, ratio: number, bound: number): void {
    this.target(what, ratio, `at most ${bound}`, ratio <= bound);
  }

  /** A ratio is not a number where one of its engines was left out of the run. */
  target(what: string, ratio: number, goal: string, holds: boolean): void {
    if (!Number.isNaN(ratio)) this.targets.push({ what, ratio, goal, holds });
  }

  wrong(who: string, problems: string[]): void {
    this.problems.push(...problems.map((problem) => `${who}: ${problem}`));
  }

  toMarkdown(): string {
    const rows = this.targets.map(({ what, ratio, goal, holds }) => [what, ratio, goal, holds ? 'yes' : '**no**']);
    const targets = rows.length > 0 ? [markdownTable(['Target', 'Measured', 'Goal', 'Holds'], rows)] : [];
    return [...this.blocks, ...targets].join('\n\n');
  }
}
