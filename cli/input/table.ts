// CSV and TSV.
import { pipeline, Readable } from 'node:stream';
import { CsvError, Parser } from 'csv-parse';
import { at, FileError, quote } from '../errors.js';
import { type Cells, detectLayout, type Layout, LineCounter, parserOptions } from './layout.js';
import { columnNames } from './names.js';
import { type DecimalMark, exactValue, readNumber } from './numbers.js';
import { Literal, MAX_RECORD_LENGTH, type Raw, type Reader, type ReadOptions, type Row } from './record.js';
import type { Source } from './sources.js';
import type { Text } from './text.js';

/** What the cells of one column show: a decimal mark that only one reading allows, or that it is not numeric. */
type Evidence = Set<DecimalMark | 'text'>;

const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;
const QUOTE_ADVICE = 'Close it, or give --no-quotes if quotes mean nothing in this file';

export async function tableReader(source: Source, text: Text, options: ReadOptions): Promise<Reader> {
  const table = new Table(source.file, text, await detectLayout(source, text, options), options);
  return (advance) => table.rows(advance);
}

class Table {
  private readonly file: string;
  private readonly text: Text;
  private readonly layout: Layout;
  private readonly options: ReadOptions;
  private readonly names: string[];
  /** Takes a pass over the file, so it is gathered only if a cell such as 1,234 needs it. */
  private evidence: Evidence[] | undefined;
  private hasShortRow = false;

  constructor(file: string, text: Text, layout: Layout, options: ReadOptions) {
    this.file = file;
    this.text = text;
    this.layout = layout;
    this.options = options;
    this.names = columnNames(layout.headers, options.knownNames);
  }

  async *rows(advance: (bytes: number) => void): AsyncGenerator<Row> {
    const { file, names } = this;
    let last: Cells | undefined;
    for await (const { line, cells } of this.cells(advance)) {
      if (cells.slice(names.length).some(Boolean)) {
        const advice = `Put quotes around a cell that contains ${quote(this.layout.delimiter)}, or check --delimiter`;
        yield { file, line, problem: `${cells.length} cells, but the header has ${names.length}. ${advice}` };
        continue;
      }
      if (cells.length < names.length) this.noteShortRow(line, cells.length);
      if (!this.evidence && !this.options.decimal && cells.some(isAmbiguous)) await this.gatherEvidence();
      const values = names.map((name, column) => [name, this.read(cells[column], column, line)]);
      yield { file, line, fields: Object.fromEntries(values) };
      last = { line, cells };
    }
    if (last && TOTAL.test(last.cells.find(Boolean) ?? '')) {
      this.options.note(at({ file, line: last.line }, 'this looks like a row of totals, but is read like any other'));
    }
  }

  /** The rows below the header that are not empty. */
  private async *cells(advance?: (bytes: number) => void): AsyncGenerator<Cells> {
    const counter = new LineCounter();
    const unclosed = (line: number): Error =>
      new FileError({ file: this.file, line }, `a quote opens in this row and is not closed. ${QUOTE_ADVICE}`);
    const parser = new Parser({
      ...parserOptions(this.layout.delimiter, this.options),
      max_record_size: MAX_RECORD_LENGTH,
      raw: true,
      // Errors come in order, among the rows, so that the line is known.
      skip_records_with_error: true,
      on_skip: (error) => void parser.push(error),
    });
    // An error of the text reaches the loop through the parser, which it destroys.
    for await (const item of pipeline(Readable.from(this.text(advance)), parser, () => {})) {
      if (item instanceof CsvError) throw unclosed(counter.line);
      const row = counter.number(item.record);
      if (swallowsRows(row.cells, item.raw)) throw unclosed(row.line);
      if (row.line > this.layout.headerLine && row.cells.some(Boolean)) yield row;
    }
  }

  private read(cell: string | undefined, column: number, line: number): Raw {
    if (!cell) return null;
    if (/^(true|false)$/i.test(cell)) return new Literal(cell, cell.length === 4);
    const mark = this.options.decimal ?? (isAmbiguous(cell) ? this.settle(cell, column, line) : undefined);
    const notation = mark ? readNumber(cell, mark) : (readNumber(cell, 'point') ?? readNumber(cell, 'comma'));
    return notation === undefined ? cell : new Literal(cell, exactValue(notation));
  }

  /** Asks the cell's own column which decimal mark it uses, then the other columns. */
  private settle(cell: string, column: number, line: number): DecimalMark {
    const all = this.evidence ?? [];
    const own = all[column];
    const witnesses = own.size > 0 ? [own] : all.filter((evidence) => !evidence.has('text'));
    const marks = (['point', 'comma'] as const).filter((mark) => witnesses.some((evidence) => evidence.has(mark)));
    if (marks.length === 1) return marks[0];
    const isPlain = marks.length === 0 && cell.includes('.') && this.layout.delimiter !== ';';
    // A column of text keeps the cell as it is written, whichever mark is taken.
    if (isPlain || own.has('text')) return 'point';
    const [point, comma] = [readNumber(cell, 'point'), readNumber(cell, 'comma')];
    const cause = `${quote(cell)} in the column ${this.names[column]} can be read in two ways`;
    const advice = `Give --decimal point for ${Number(point)}, or --decimal comma for ${Number(comma)}`;
    throw new FileError({ file: this.file, line }, `${cause}. ${advice}`);
  }

  private async gatherEvidence(): Promise<void> {
    const evidence = this.names.map((): Evidence => new Set());
    for await (const { cells } of this.cells()) {
      for (const [column, cell] of cells.entries()) {
        if (!cell || this.options.missing?.includes(cell)) continue;
        const [point, comma] = [readNumber(cell, 'point'), readNumber(cell, 'comma')];
        if (!point || !comma) evidence[column]?.add(point ? 'point' : comma ? 'comma' : 'text');
      }
    }
    this.evidence = evidence;
  }

  private noteShortRow(line: number, count: number): void {
    if (this.hasShortRow || !this.layout.headers.slice(count).some(Boolean)) return;
    this.hasShortRow = true;
    const cause = `only ${count} of ${this.names.length} cells`;
    this.options.note(at({ file: this.file, line }, `${cause}; the last columns of such rows are left empty`));
  }
}

function isAmbiguous(cell: string): boolean {
  return /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
}

/**
 * A lenient parser keeps the opening quote of a cell whose closing quote it mistook, perhaps many rows later. A cell
 * that really starts with a quote is written with three.
 */
function swallowsRows(cells: string[], raw: string): boolean {
  return cells.some((cell) => cell[0] === '"' && cell.includes('\n')) && !raw.includes('"""');
}
