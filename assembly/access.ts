// Small windows on the core's memory, for the host.
import { columns, strings } from './columns/values';
import { namespaceNames } from './index/documents';
import { resetScratch, scratch } from './memory/arena';
import { Interner } from './memory/interner';
import { forgetRecycledBits } from './search/bits';
import { tallied } from './search/tally';

/** Mirrored in worker/core/exports.ts. */
const enum Table {
  Namespaces,
  Strings,
  Tally,
}

function tableOf(table: Table): Interner {
  return table === Table.Namespaces ? namespaceNames : table === Table.Strings ? strings : tallied;
}

export function tableCount(table: Table): u32 {
  return tableOf(table).strings.count;
}

export function tableBytes(table: Table): usize {
  return tableOf(table).strings.bytes.data;
}

export function tableOffsets(table: Table): usize {
  return tableOf(table).strings.offsets.data;
}

export function findInTable(table: Table, text: usize, length: u32): i32 {
  return tableOf(table).find(text, length);
}

export function columnLength(column: u32): u32 {
  return columns[column].values.length;
}

export function columnValues(column: u32): usize {
  return columns[column].values.data;
}

/** The first entry of the document, or of a later one. */
export function columnEntry(column: u32, doc: u32): u32 {
  return columns[column].firstEntry(doc);
}

/** Drops all scratch memory, and with it every plan, set and hit. */
export function beginRequest(): void {
  resetScratch();
  forgetRecycledBits();
}

export function allocateScratch(byteLength: u32): usize {
  return scratch(byteLength);
}
