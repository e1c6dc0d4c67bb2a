// What one suite found: tables, targets and wrong answers, printed as Markdown.
import { type ByEngine, type Engine, entriesOf, labelOf } from '../engines/index.js';
import type { Figure } from '../harness/timing.js';

export type Cell = string | number | Figure | undefined;

/** A row's label, and how to fill its cell for one engine. */
export type Line<Result> = [label: string, cell: (result: Result) => Cell];

export interface Bar {
  engine: Engine;
  figure: Figure | undefined;
  remark?: string;
}

export interface Panel {
  title: string;
  unit: string;
  bars: Bar[];
}

export interface Chart {
  /** Its name in docs/images/. */
  file: string;
  title: string;
  rows: Panel[][];
}

export interface Target {
  what: string;
  ratio: number;
  goal: string;
  holds: boolean;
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

export function targetTable(targets: Target[]): string {
  const rows = targets.map(({ what, ratio, goal, holds }) => [what, ratio, goal, holds ? 'yes' : '**no**']);
  return markdownTable(['Target', 'Measured', 'Goal', 'Holds'], rows);
}

export class Report {
  /** What docs/performance.md shows. Details and targets are only printed. */
  readonly forPage: string[] = [];
  readonly targets: Target[] = [];
  readonly problems: string[] = [];
  chart?: Chart;
  private readonly details: string[] = [];

  table(head: string[], rows: Cell[][]): void {
    if (head.length > 1 && rows.length > 0) this.forPage.push(markdownTable(head, rows));
  }

  detail(head: string[], rows: Cell[][]): void {
    this.details.push(markdownTable(head, rows));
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
    this.forPage.push(text);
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
    const targets = this.targets.length > 0 ? [targetTable(this.targets)] : [];
    return [...this.forPage, ...this.details, ...targets].join('\n\n');
  }
}
