// Saves a suite's results in docs/performance.md, between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`.
import { readFileSync, writeFileSync } from 'node:fs';
import { drawChart } from './chart.js';
import { describeMachine } from './machine.js';
import type { Report } from './report.js';

const DOCS = new URL('../../docs/', import.meta.url);
const MACHINE = 'machine';

export function publish(name: string, { forPage, chart }: Report): void {
  if (forPage.length === 0) return;
  const pageUrl = new URL('performance.md', DOCS);
  const page = readFileSync(pageUrl, 'utf8');
  const blocks = [...forPage];
  const machine = `Measured on ${describeMachine()}`;
  if (chart) {
    const path = `images/${chart.file}`;
    writeFileSync(new URL(path, DOCS), drawChart(chart, describeMachine()));
    blocks.unshift(`![${chart.title}](${path})`);
  }
  // The page names its machine once, and a table from another one says so.
  const [start, end] = placeOf(page, MACHINE);
  if (!page.slice(start, end).includes(machine)) blocks.push(machine);
  writeFileSync(pageUrl, replace(page, name, blocks));
}

/** For a run of all suites, before their results. */
export function publishMachine(): void {
  const pageUrl = new URL('performance.md', DOCS);
  writeFileSync(pageUrl, replace(readFileSync(pageUrl, 'utf8'), MACHINE, [`Measured on ${describeMachine()}`]));
}

function placeOf(page: string, name: string): [start: number, end: number] {
  const opening = `<!-- bench:${name} -->`;
  const start = page.indexOf(opening);
  const end = page.indexOf(`<!-- /bench:${name} -->`);
  if (start < 0 || end < start) throw new Error(`docs/performance.md has no pair of markers for "${name}"`);
  return [start + opening.length, end];
}

function replace(page: string, name: string, blocks: string[]): string {
  const [start, end] = placeOf(page, name);
  return `${page.slice(0, start)}\n${blocks.join('\n\n')}\n${page.slice(end)}`;
}
