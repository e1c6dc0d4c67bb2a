// Works out which decimal mark each column of a table has, if it has numbers at all.
import { at, FileError, quote } from '../../errors.js';
import { type DecimalMark, mayBeNumber, readNumber } from '../numbers.js';
import type { ReadOptions } from '../record.js';
import type { Cells } from './csv.js';

/** The first cell of a column that is a number only with a point, only with a comma, or with neither. */
type Evidence = Partial<Record<DecimalMark | 'text', string>> & { fractionLengths: Set<number> };

interface Columns {
  file: string;
  names: string[];
  delimiter: string | undefined;
  rows(): Iterable<Cells>;
}

/** The whole file is asked only about what this many rows leave open. */
const SAMPLE_ROWS = 5000;

/** As in 1,234. */
export function isAmbiguous(cell: string): boolean {
  const mark = cell.length > 4 && cell[cell.length - 4];
  return (mark === '.' || mark === ',') && /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
}

export class Decimals {
  /** A column has none until a cell needs it. */
  readonly marks: (DecimalMark | undefined)[];
  private readonly table: Columns;
  private readonly options: ReadOptions;
  private sampled: Evidence[] | undefined;
  private complete: Evidence[] | undefined;

  constructor(table: Columns, options: ReadOptions) {
    this.table = table;
    this.options = options;
    this.marks = table.names.map(() => options.decimal);
  }

  /** For the first cell of a column that is ambiguous, or a number only with a decimal comma. */
  settle(cell: string, column: number, line: number): DecimalMark {
    this.sampled ??= this.gather(SAMPLE_ROWS);
    const { point, comma, text } = this.sampled[column];
    if (!(point ?? comma ?? text)) this.complete ??= this.gather(Number.POSITIVE_INFINITY);
    const all = this.complete ?? this.sampled;
    // A column of text keeps each cell as it is written, whichever mark is taken.
    if (all[column].text) this.marks[column] = 'point';
    else if (all[column].comma) this.marks[column] = this.judgeCommas(all, column, line);
    else this.marks[column] = all[column].point ? 'point' : this.askOthers(all, cell, column, line);
    return this.marks[column];
  }

  /** Beside numbers with a point, "3,10" is more likely a list. Where cells are set off by semicolons, an amount is not. */
  private judgeCommas(all: Evidence[], column: number, line: number): DecimalMark {
    const { file, names, delimiter } = this.table;
    const { comma = '', point, fractionLengths } = all[column];
    const rival = point ?? all.find((other) => other.point && !other.text)?.point;
    const isAmount = !point && delimiter === ';' && fractionLengths.size === 1;
    const tell = (message: string): void => this.options.note(at({ file, line }, `${names[column]} ${message}`));
    if (rival && !isAmount) {
      const cause = `${quote(comma)} has a comma where ${quote(rival)} has a point`;
      tell(`is kept as text, since ${cause} (--decimal comma reads it as a number)`);
      return 'point';
    }
    if (rival || delimiter === ',') {
      tell(`is read with a decimal comma, as in ${quote(comma)} (--text ${names[column]} keeps it as written)`);
    }
    return 'comma';
  }

  private askOthers(all: Evidence[], cell: string, column: number, line: number): DecimalMark {
    const { file, names, delimiter } = this.table;
    const marks = (['point', 'comma'] as const).filter((mark) => all.some((other) => other[mark] && !other.text));
    if (marks.length === 1) return marks[0];
    if (marks.length === 0 && cell.includes('.') && delimiter !== ';') return 'point';
    const [point, comma] = [readNumber(cell, 'point'), readNumber(cell, 'comma')];
    const cause = `${quote(cell)} in the column ${names[column]} can be read in two ways`;
    const advice = `Give --decimal point for ${Number(point)}, or --decimal comma for ${Number(comma)}`;
    throw new FileError({ file, line }, `${cause}. ${advice}`);
  }

  private gather(rowCount: number): Evidence[] {
    const all = this.table.names.map((): Evidence => ({ fractionLengths: new Set() }));
    let seen = 0;
    for (const { cells } of this.table.rows()) {
      if (seen++ === rowCount) break;
      for (const [column, evidence] of all.entries()) {
        const cell = cells[column];
        if (!cell || evidence.text || this.options.missing?.includes(cell)) continue;
        const [point, comma] = mayBeNumber(cell) ? [readNumber(cell, 'point'), readNumber(cell, 'comma')] : [];
        if (!point || !comma) evidence[point ? 'point' : comma ? 'comma' : 'text'] ??= cell;
        if (comma?.includes('.')) evidence.fractionLengths.add(comma.length - comma.indexOf('.'));
      }
    }
    return all;
  }
}
