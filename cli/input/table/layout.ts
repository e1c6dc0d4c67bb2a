// Works out from the start of a table what separates its cells, and which line names its columns.
import { at, CommandError, FileError, quote } from '../../errors.js';
import { readNumber } from '../numbers.js';
import type { ReadOptions } from '../record.js';
import type { Source } from '../sources.js';
import { countLineEnds, sampleOf, type Text } from '../text.js';
import { type Cells, csvRows } from './csv.js';

export interface Header {
  cells: string[];
  /** The records come after it. */
  line: number;
}

export const SAMPLE_ROWS = 200;
const DELIMITERS = [',', ';', '\t', '|'];
/** For a table of one column. */
const NO_DELIMITER = '\0';
const SAMPLE_LENGTH = 128 << 10;
const MAX_PREAMBLE_ROWS = 20;
/** Excel's way to name the delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;

/** With the first rows that it gives. */
export function detectDelimiter(
  source: Source,
  text: Text,
  options: ReadOptions,
): { delimiter: string; rows: Cells[] } {
  const { header = 0, quotes } = options;
  const start = sampleOf(text, (sample) => sample.length > SAMPLE_LENGTH && countLineEnds(sample) > header);
  const sample = start.isWhole ? start.sample : start.sample.slice(0, start.sample.lastIndexOf('\n') + 1);
  const [separatorLine, declared] = SEPARATOR_LINE.exec(sample) ?? [];
  const read = (delimiter: string) => {
    const rows: Cells[] = [];
    try {
      for (const batch of csvRows(source.file, [sample], delimiter, { quotes, note() {} })) {
        for (const row of batch.slice(0, SAMPLE_ROWS + header - rows.length)) rows.push(row);
      }
    } catch (error) {
      // The rows before an unclosed quote will do. Reading the table reports it.
      if (!(error instanceof FileError)) throw error;
    }
    const { width, count } = commonWidth(rows);
    return { delimiter, rows: rows.slice(separatorLine ? 1 : 0), score: width > 1 ? count : 0 };
  };
  const given = options.delimiter ?? declared;
  if (given) return read(given);
  const readings = [source.format === 'tsv' ? '\t' : ',', ...DELIMITERS].map(read);
  const best = readings.reduce((best, next) => (next.score > best.score ? next : best));
  const whole = read(NO_DELIMITER);
  if (options.header === 0 || !isOneColumn(best.rows, whole.rows, best.delimiter, options.header)) return best;
  if (!options.header) {
    const advice = 'if this line is a title, give --header LINE';
    options.note(at({ file: source.file, line: 1 }, `read the file as one column with this name (${advice})`));
  }
  return whole;
}

/** A name above lines such as "12 Mill Lane, Leeds" or "3,50" is a header, and not the title of a table. */
function isOneColumn(rows: Cells[], lines: Cells[], delimiter: string, headerLine: number | undefined): boolean {
  const start = rows.findIndex((row) => (headerLine ? row.line === headerLine : filled(row)));
  const [header, first, ...others] = rows.slice(start);
  if (header?.cells.length !== 1 || !first || !rows.slice(start).some(({ cells }) => cells.length > 1)) return false;
  if (headerLine) return true;
  if (!filled(first) || hasId(first)) return false;
  const texts = lines.flatMap(({ line, cells }) => (line > header.line && cells[0] ? cells[0] : []));
  const isProse = (text: string): boolean => text.split(delimiter).every((part, index) => !index || part[0] === ' ');
  const namesNumbers = first.cells.some(
    (name, column) =>
      !isNumber(name) &&
      others.some(filled) &&
      others.filter(filled).every(({ cells }) => isNumber(cells[column] ?? '')),
  );
  return !namesNumbers && texts.every((text) => isProse(text) || isNumber(text));
}

export function detectHeader(file: string, rows: Cells[], options: ReadOptions): Header {
  const { width } = commonWidth(rows);
  if (options.header === 0 || width === 0) return { cells: Array(width).fill(''), line: 0 };
  const header = options.header ? rows.find(({ line }) => line === options.header) : findHeader(rows, width);
  if (!header) throw new CommandError(`${file}: no row starts on line ${options.header}, which --header names`);
  if (!options.header) checkHeader(file, header, rows, options);
  return header;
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

function hasId({ cells }: Cells): boolean {
  return cells.some((cell) => cell.toLowerCase() === 'id');
}

function isNumber(cell: string): boolean {
  return Boolean(readNumber(cell, 'point') ?? readNumber(cell, 'comma'));
}

/** A year is a usual name for a column, and any other number is not. */
function isDatum(cell: string): boolean {
  return isNumber(cell) && !/^(19|20)\d\d$/.test(cell);
}

/** Passes over titles and export details: rows that are half empty, or short and set off by an empty row. */
function findHeader(rows: Cells[], width: number): Cells | undefined {
  const most = Math.max(...rows.filter(({ cells }) => cells.length === width).map(filled));
  const top = rows.slice(0, MAX_PREAMBLE_ROWS);
  const firstFull = top.findIndex((row) => filled(row) >= most);
  const gap = top.slice(0, Math.max(firstFull, 0)).findLastIndex((row) => filled(row) === 0);
  const isHeader = (row: Cells, index: number): boolean => {
    const { cells } = row;
    if (cells.length > 1 && hasId(row)) return true;
    // Data frames are saved with no name over their first column.
    if (cells.length > 1 && !cells[0] && cells.slice(1).every(Boolean)) return true;
    return index > gap && (filled(row) > most / 2 || hasGaps(row, top[index + 1], width));
  };
  return top.find(isHeader) ?? rows.find(filled);
}

/** Whether a half-empty row is a header that names only some columns: it spans the table, or data follows it. */
function hasGaps(row: Cells, next: Cells | undefined, width: number): boolean {
  const { cells } = row;
  if (cells.length !== width || filled(row) < 2 || !next || hasId(next)) return false;
  return !cells.some((cell) => /^\d|:$/.test(cell)) && (Boolean(cells[0] && cells.at(-1)) || next.cells.some(isDatum));
}

function checkHeader(file: string, header: Cells, rows: Cells[], { note }: ReadOptions): void {
  const { line, cells } = header;
  const number = cells.find(isDatum);
  if (number !== undefined && !hasId(header)) {
    const advice = `Give --header ${line} if it is the header, another line if not, or --header 0 if there is none`;
    throw new FileError({ file, line }, `expected column names, but found ${quote(number)}. ${advice}`);
  }
  if (filled(header) > 1 && filled(header) <= cells.length / 2) {
    note(at({ file, line }, 'took this line for the header, though it has gaps (--header names another line)'));
  }
  const above = rows.filter((row) => row.line < line && filled(row));
  if (above.length === 0) return;
  const leftOut = `left out what is above it, from ${quote(above[0].cells.filter(Boolean).join(' '))} on`;
  note(at({ file, line }, `took this line for the header and ${leftOut} (--header names another line)`));
}
