// Turns the rows of a table into records.
import { at, FileError, quote } from '../../errors.js';
import { columnNames, looseName } from '../names.js';
import { exactValue, mayBeNumber, readNumber, readShortNumber, startsLikeWord } from '../numbers.js';
import {
  type Advance,
  type Fields,
  Literal,
  type Raw,
  type Reader,
  type ReadOptions,
  type Row,
  readBoolean,
} from '../record.js';
import type { Source } from '../sources.js';
import type { Text } from '../text.js';
import { type Cells, csvRows } from './csv.js';
import { Decimals, isAmbiguous } from './decimals.js';
import { detectDelimiter, detectHeader, type Header } from './layout.js';

/** A text file or a sheet. */
export interface Grid {
  file: string;
  delimiter?: string;
  firstRows: Cells[];
  rows(advance?: Advance): Iterable<Cells[]>;
}

const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

export function csvReader(source: Source, text: Text, options: ReadOptions): Reader {
  const { file } = source;
  const { delimiter, rows: firstRows } = detectDelimiter(source, text, options);
  const rows = (advance?: Advance): Iterable<Cells[]> => csvRows(file, text.pieces(advance), delimiter, options);
  return tableReader({ file, delimiter, firstRows, rows }, options);
}

export function tableReader(grid: Grid, options: ReadOptions): Reader {
  const table = new Table(grid, options);
  return (advance) => table.records(advance);
}

class Table {
  private readonly grid: Grid;
  private readonly options: ReadOptions;
  private readonly header: Header;
  private readonly names: string[];
  /** Copies of it share one hidden class, however many columns there are. */
  private readonly empty: Fields;
  private readonly isText: boolean[];
  private readonly decimals: Decimals;
  private hasShortRow = false;
  private hasSuspectQuote = false;

  constructor(grid: Grid, options: ReadOptions) {
    const { file, delimiter } = grid;
    this.grid = grid;
    this.options = options;
    this.header = detectHeader(file, grid.firstRows, options);
    this.names = columnNames(this.header.cells, options.knownNames);
    // Parsed, since V8 then keeps the fields in the object itself, which makes copies fast.
    this.empty = JSON.parse(JSON.stringify(Object.fromEntries(this.names.map((name) => [name, null]))));
    // An id is text, and is spared the questions about numbers.
    const textNames = [...(options.text ?? []), ...(options.id === false ? [] : [options.id ?? 'id'])].map(looseName);
    this.isText = this.names.map((name) => textNames.includes(looseName(name)));
    this.decimals = new Decimals({ file, delimiter, names: this.names, rows: () => this.body() }, options);
  }

  *records(advance: Advance): Generator<Row[]> {
    let last: Cells | undefined;
    for (const batch of this.grid.rows(advance)) {
      const rows = batch.filter((row) => this.isInBody(row));
      yield rows.map((row) => this.toRecord(row));
      last = rows.at(-1) ?? last;
    }
    if (last && TOTAL.test(last.cells.find(Boolean) ?? '')) {
      const place = { file: this.grid.file, line: last.line };
      this.options.note(at(place, 'this looks like a row of totals, but is read like any other'));
    }
  }

  private toRecord(row: Cells): Row {
    const { names, isText } = this;
    const { file, delimiter = '' } = this.grid;
    const { line, cells, values } = row;
    if (row.hasSeveralLines) this.checkQuotes(row);
    if (cells.length > names.length && cells.slice(names.length).some(Boolean)) {
      const advice = `Put quotes around a cell that contains ${quote(delimiter)}, or check --delimiter`;
      const problem = `${cells.length} cells, but the header has ${names.length}. ${advice}`;
      return { file, line, problem, possibleIds: cells };
    }
    if (cells.length < names.length) this.noteShortRow(line, cells.length);
    const fields = { ...this.empty };
    for (let column = 0; column < names.length; column++) {
      const cell = cells[column];
      if (cell) fields[names[column]] = isText[column] ? cell : (values?.[column] ?? this.read(cell, column, line));
    }
    return { file, line, fields };
  }

  private *body(): Generator<Cells> {
    for (const batch of this.grid.rows()) yield* batch.filter((row) => this.isInBody(row));
  }

  private isInBody({ line, cells }: Cells): boolean {
    return line > this.header.line && cells.some(Boolean);
  }

  private read(cell: string, column: number, line: number): Raw {
    if (startsLikeWord(cell)) return cell.length === 4 || cell.length === 5 ? readWord(cell) : cell;
    const known = this.decimals.marks[column];
    const short = readShortNumber(cell, known ?? 'point');
    if (short !== undefined && (known || !isAmbiguous(cell))) {
      return isSpelledAsUsual(cell, short, known === 'comma') ? short : new Literal(cell, short);
    }
    if (!mayBeNumber(cell)) return cell;
    const isOpen = !known && (isAmbiguous(cell) || (!readNumber(cell, 'point') && readNumber(cell, 'comma')));
    const notation = readNumber(cell, isOpen ? this.decimals.settle(cell, column, line) : (known ?? 'point'));
    return notation === undefined ? cell : new Literal(cell, exactValue(notation));
  }

  /** Two stray quotes, as in "Untitled and 12", make one cell of all the rows between them. */
  private checkQuotes({ line, cells }: Cells): void {
    const { file, delimiter = '' } = this.grid;
    if (this.options.quotes || this.hasSuspectQuote) return;
    const lines = cells.join(delimiter).split('\n').filter(Boolean);
    const isRow = (text: string): boolean =>
      text.split(delimiter).length === this.names.length && (delimiter === '\t' || !text.includes(`${delimiter} `));
    if (lines.slice(1).filter(isRow).length < Math.max(1, lines.length / 2) || !isRow(lines[0])) return;
    const cause = `a quote here makes one row of ${lines.length} lines that look like rows`;
    const message = `${cause}. Give --no-quotes if they are, or --quotes if they are not`;
    // Cells often hold commas, but hardly ever tabs.
    if (delimiter === '\t' && this.names.length > 1) throw new FileError({ file, line }, message);
    this.hasSuspectQuote = true;
    this.options.note(at({ file, line }, message));
  }

  private noteShortRow(line: number, count: number): void {
    if (this.hasShortRow || !this.header.cells.slice(count).some(Boolean)) return;
    this.hasShortRow = true;
    const cause = `only ${count} of ${this.names.length} cells`;
    this.options.note(at({ file: this.grid.file, line }, `${cause}; the last columns of such rows are left empty`));
  }
}

function readWord(cell: string): Raw {
  if (cell === 'true' || cell === 'false') return cell.length === 4;
  return readBoolean(cell) ?? cell;
}

/** Whether `String(value)` is the cell, which is too slow to try. */
function isSpelledAsUsual(cell: string, value: number, hasDecimalComma: boolean): boolean {
  if (!Number.isInteger(value)) return !hasDecimalComma && cell[cell.length - 1] !== '0' && Math.abs(value) >= 1e-6;
  return cell !== '-0' && (cell[cell.length - 1] !== '0' || !cell.includes(hasDecimalComma ? ',' : '.'));
}
