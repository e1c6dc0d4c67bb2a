// One sheet of an Excel workbook.
import readWorkbook from 'read-excel-file/universal';
import { CommandError, quote } from '../../errors.js';
import { headOf } from '../bytes.js';
import { describeUnreadable } from '../formats.js';
import { type Advance, type Raw, type Reader, type ReadOptions, toText } from '../record.js';
import type { Source } from '../sources.js';
import type { Cells } from './csv.js';
import { SAMPLE_ROWS } from './layout.js';
import { tableReader } from './reader.js';

export async function workbookReader(source: Source, options: ReadOptions): Promise<Reader> {
  const { file, bytes } = source;
  const sheets = await readWorkbook(new Uint8Array(Buffer.concat([...bytes.chunks()])).buffer).catch((error: Error) => {
    const head = headOf(bytes);
    const what = !head.includes('xl/') && describeUnreadable(head);
    throw new CommandError(`${file}: ${what || `cannot read this as a workbook (${error.message}). Save it as CSV`}`);
  });
  const used = sheets.filter(({ data }) => data.length > 0);
  const wanted = options.sheet?.toLowerCase();
  const chosen = wanted ? sheets.find(({ sheet }) => sheet.toLowerCase() === wanted) : used[0];
  const others = used.flatMap((other) => (other === chosen ? [] : quote(other.sheet))).join(', ');
  if (wanted && !chosen) throw new CommandError(`${file} has no sheet ${quote(options.sheet ?? '')}, only ${others}`);
  if (!wanted && chosen && others) {
    options.note(`${file}: read the sheet ${quote(chosen.sheet)}, and left out ${others} (--sheet chooses one)`);
  }

  // Rows without ids are numbered for each sheet.
  if (chosen) source.name += `#${chosen.sheet}`;

  const all = (chosen?.data ?? []).map((row, index): Cells => {
    const values = row.map(toRaw);
    return { line: index + 1, values, cells: values.map(toText) };
  });
  function* rows(advance?: Advance): Generator<Cells[]> {
    advance?.(bytes.size);
    yield all;
  }
  return tableReader({ file, firstRows: all.slice(0, SAMPLE_ROWS + (options.header ?? 0)), rows }, options);
}

function toRaw(cell: unknown): Raw {
  // Excel shows 15 digits. Those beyond are left over from binary arithmetic.
  if (typeof cell === 'number') return Number.isSafeInteger(cell) ? cell : Number(cell.toPrecision(15));
  if (!(cell instanceof Date)) return (cell ?? '') as Raw;
  // A workbook has no time zones, and keeps a time of day as one on the day before its calendar starts.
  const rounded = new Date(Math.round(cell.getTime() / 1000) * 1000);
  return rounded.toISOString().replace(/^1899-12-3\dT|(T00:00:00)?\.000Z$/g, '');
}
