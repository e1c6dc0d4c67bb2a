// Saves a suite's results in docs/performance.md, between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { drawChart } from './chart.js';
import { describeMachine } from './machine.js';
import type { Report } from './report.js';

const DOCS = new URL('../../docs/', import.meta.url);
const CHART = 'images/performance.svg';

export function publish(name: string, report: Report): void {
  if (report.blocks.length === 0) return;
  const pageUrl = new URL('performance.md', DOCS);
  const page = readFileSync(pageUrl, 'utf8');
  const opening = `<!-- bench:${name} -->`;
  const start = page.indexOf(opening);
  const end = page.indexOf(`<!-- /bench:${name} -->`);
  if (start < 0 || end < start) throw new Error(`docs/performance.md has no pair of markers for "${name}"`);

  const blocks = [report.toMarkdown(), `Measured on ${describeMachine()}`];
  if (report.chart) {
    mkdirSync(new URL('images', DOCS), { recursive: true });
    writeFileSync(new URL(CHART, DOCS), drawChart(report.chart, describeMachine()));
    blocks.unshift(`![Indexing time, memory and query times of each engine](${CHART})`);
  }
  writeFileSync(pageUrl, `${page.slice(0, start)}${[opening, ...blocks].join('\n\n')}\n\n${page.slice(end)}`);
}
