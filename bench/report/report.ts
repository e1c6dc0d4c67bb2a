// What one suite found: tables, targets and wrong answers, printed as Markdown.
import { labelOf } from '../engines/index.js';

/** Three significant digits, or all the whole ones. A missing value leaves the cell empty. */
export function figure(value) {
  if (!Number.isFinite(value)) return '';
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en-US', digits);
}

function markdownTable(head, rows) {
  const cells = [head, ...rows].map((row) => row.map((cell) => (typeof cell === 'string' ? cell : figure(cell))));
  const widths = head.map((_, column) => Math.max(4, ...cells.map((row) => row[column].length)));
  const line = (row) =>
    `| ${row.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => (i ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width)));
  return [cells[0], rule, ...cells.slice(1)].map(line).join('\n');
}

export class Report {
  blocks = [];
  targets = [];
  problems = [];
  /** The data of the chart, from the suite that has one. */
  chart;

  table(head, rows) {
    if (head.length > 1 && rows.length > 0) this.blocks.push(markdownTable(head, rows));
  }

  /** A column for each engine in `results`, and a row for each `[label, (result) => cell]`. */
  byEngine(corner, results, rows) {
    const engines = Object.keys(results);
    this.table(
      [corner, ...engines.map(labelOf)],
      rows.map(([label, cell]) => [label, ...engines.map((engine) => cell(results[engine]))]),
    );
  }

  note(text) {
    this.blocks.push(text);
  }

  atLeast(what, ratio, bound) {
    this.target(what, ratio, `at least ${bound}`, ratio >= bound);
  }

  atMost(what, ratio, bound) {
    this.target(what, ratio, `at most ${bound}`, ratio <= bound);
  }

  /** A ratio is not a number where one of its engines was left out of the run. */
  target(what, ratio, goal, holds) {
    if (!Number.isNaN(ratio)) this.targets.push({ what, ratio, goal, holds });
  }

  wrong(who, problems) {
    this.problems.push(...problems.map((problem) => `${who}: ${problem}`));
  }

  toMarkdown() {
    const rows = this.targets.map(({ what, ratio, goal, holds }) => [what, ratio, goal, holds ? 'yes' : '**no**']);
    const targets = rows.length > 0 ? [markdownTable(['Target', 'Measured', 'Goal', 'Holds'], rows)] : [];
    return [...this.blocks, ...targets].join('\n\n');
  }
}
