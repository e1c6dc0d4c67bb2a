// Documents as CSV or TSV, for a spreadsheet.
import Papa from 'papaparse';
import type { AppSearchSession } from '../../bindings/index.js';
import { allDocuments } from '../database.js';
import { Literal, type Raw, toText } from '../input/record.js';
import { fieldsOf, metadataOf } from '../schema/convert.js';

/** Spreadsheets skip spaces before the sign, and those for East Asia also take its wide form. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Lists and objects are JSON. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export async function* tableLines(session: AppSearchSession, delimiter: string): AsyncGenerator<string> {
  const line = (cells: unknown[]): string => `${Papa.unparse([cells], { delimiter, escapeFormulae: FORMULA })}\n`;
  const columns = await columnsOf(session);
  yield line([columns.includes('id') ? '$id' : 'id', ...columns]);
  for await (const document of allDocuments(session)) {
    const values = new Map(Object.entries({ ...fieldsOf(document), ...metadataOf(document) }));
    yield line([document.id, ...columns.map((name) => toCell(values.get(name)))]);
  }
}

/** Those that some document has, in the order of the schema. */
async function columnsOf(session: AppSearchSession): Promise<string[]> {
  const used = new Set<string>();
  for await (const document of allDocuments(session)) {
    for (const name in { ...fieldsOf(document), ...metadataOf(document) }) used.add(name);
  }
  const declared = (await session.getSchema()).schemas.flatMap(({ properties }) => Object.keys(properties));
  return [...new Set([...declared.filter((name) => used.has(name)), ...used])];
}

/** A negative number is no formula, so numbers are not made text. */
function toCell(raw: Raw | undefined): unknown {
  if (raw instanceof Literal) return raw.value;
  return typeof raw === 'object' && raw !== null ? toText(raw) : raw;
}
