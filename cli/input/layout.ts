// Works out from the start of a table what separates its cells, and which line names its columns.
import { parse } from 'csv-parse/sync';
import { at, CommandError, FileError, quote } from '../errors.js';
import { readNumber } from './numbers.js';
import type { ReadOptions } from './record.js';
import type { Source } from './sources.js';
import { CODE_FENCE, countLineEnds, type Text } from './text.js';

export interface Layout {
  delimiter: string;
  headers: string[];
  /** The records come after it. */
  headerLine: number;
}

/** A row as it is written. */
export interface Cells {
  line: number;
  cells: string[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_LENGTH = 128 << 10;
const SAMPLE_ROWS = 200;
const MAX_PREAMBLE_ROWS = 20;
/** Excel's way to name the delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;

/** Lenient, because rows of the wrong length and stray quotes are judged afterwards. */
export function parserOptions(delimiter: string, { quotes }: ReadOptions) {
  return {
    delimiter,
    record_delimiter: '\n',
    quote: quotes,
    relax_quotes: true,
    relax_column_count: true,
    ltrim: true,
  };
}

/** Gives each row the line on which it starts. */
export class LineCounter {
  line = 1;

  number(written: string[]): Cells {
    const { line } = this;
    this.line += written.reduce((count, cell) => count + countLineEnds(cell), 1);
    const cells = written.map((cell) => cell.trim());
    return { line, cells: cells.length === 1 && CODE_FENCE.test(cells[0]) ? [] : cells };
  }
}

export async function detectLayout({ file, format }: Source, text: Text, options: ReadOptions): Promise<Layout> {
  const sample = await sampleOf(text, options.header ?? 0);
  const [separatorLine, declared] = SEPARATOR_LINE.exec(sample) ?? [];
  const given = options.delimiter ?? declared;
  const candidates = given ? [given] : [format === 'tsv' ? '\t' : ',', ...DELIMITERS];
  const readings = candidates.map((delimiter) => {
    const rows = parseSample(sample, delimiter, options).slice(separatorLine ? 1 : 0);
    return { delimiter, rows, ...commonWidth(rows) };
  });
  const score = ({ width, count }: { width: number; count: number }): number => (width > 1 ? count : 0);
  const { delimiter, rows, width } = readings.reduce((best, next) => (score(next) > score(best) ? next : best));

  if (options.header === 0 || width === 0) return { delimiter, headers: Array(width).fill(''), headerLine: 0 };
  const header = options.header ? rows.find(({ line }) => line === options.header) : findHeader(rows, width);
  if (!header) throw new CommandError(`${file}: no row starts on line ${options.header}, which --header names`);
  if (!options.header) checkHeader(file, header, rows, options);
  return { delimiter, headers: header.cells, headerLine: header.line };
}

async function sampleOf(text: Text, leastLines: number): Promise<string> {
  let sample = '';
  for await (const piece of text()) {
    sample += piece;
    if (sample.length > SAMPLE_LENGTH && countLineEnds(sample) > leastLines) {
      return sample.slice(0, sample.lastIndexOf('\n') + 1);
    }
  }
  return sample;
}

function parseSample(sample: string, delimiter: string, options: ReadOptions): Cells[] {
  const counter = new LineCounter();
  const limits = { to: SAMPLE_ROWS + (options.header ?? 0), skip_records_with_error: true };
  return parse(sample, { ...parserOptions(delimiter, options), ...limits }).map((cells) => counter.number(cells));
}

/** The most frequent number of cells, and how many rows have it. */
function commonWidth(rows: Cells[]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const { cells } of rows.filter(filled)) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [[width, count] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return { width, count };
}

function filled({ cells }: Cells): number {
  return cells.filter(Boolean).length;
}

/** Passes over titles and export details: rows that are half empty, or short and set off by an empty row. */
function findHeader(rows: Cells[], width: number): Cells | undefined {
  const most = Math.max(...rows.filter(({ cells }) => cells.length === width).map(filled));
  const top = rows.slice(0, MAX_PREAMBLE_ROWS);
  const firstFull = top.findIndex((row) => filled(row) >= most);
  const gap = top.slice(0, Math.max(firstFull, 0)).findLastIndex((row) => filled(row) === 0);
  const isHeader = (row: Cells, index: number): boolean => {
    // Data frames are saved with no name over their first column.
    const lacksOnlyFirst = row.cells.length > 1 && !row.cells[0] && row.cells.slice(1).every(Boolean);
    const hasId = row.cells.length > 1 && row.cells.some((cell) => cell.toLowerCase() === 'id');
    return hasId || lacksOnlyFirst || (index > gap && filled(row) > most / 2);
  };
  return top.find(isHeader) ?? rows.find(filled);
}

function checkHeader(file: string, header: Cells, rows: Cells[], { note }: ReadOptions): void {
  const { line, cells } = header;
  const isYear = (cell: string): boolean => /^(19|20)\d\d$/.test(cell);
  const isNumber = (cell: string): boolean => Boolean(readNumber(cell, 'point') ?? readNumber(cell, 'comma'));
  const number = cells.find((cell) => isNumber(cell) && !isYear(cell));
  if (number !== undefined && !cells.some((cell) => cell.toLowerCase() === 'id')) {
    const advice = `Give --header ${line} if it is the header, another line if not, or --header 0 if there is none`;
    throw new FileError({ file, line }, `expected column names, but found ${quote(number)}. ${advice}`);
  }
  const above = rows.filter((row) => row.line < line && filled(row));
  if (above.length === 0) return;
  const leftOut = `left out what is above it, from ${quote(above[0].cells.filter(Boolean).join(' '))} on`;
  note(at({ file, line }, `took this line for the header and ${leftOut} (--header names another line)`));
}
