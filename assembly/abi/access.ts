// Small windows on the core's tables, for the worker.
import { columns, strings } from '../columns/values';
import { namespaceNames } from '../index/documents';
import { scratch } from '../memory/arena';
import { Interner, Strings } from '../memory/interner';
import { Slice } from '../memory/vec';

export function namespaceTable(): Interner {
  return namespaceNames;
}

/** The values of all columns of strings. */
export function stringTable(): Interner {
  return strings;
}

export function findInTable(table: Interner, text: usize, byteLength: u32): i32 {
  return table.find(text, byteLength);
}

export function stringsOf(table: Interner): Strings {
  return table.strings;
}

export function stringCount(list: Strings): u32 {
  return list.count;
}

export function stringBytes(list: Strings): usize {
  return list.bytes.data;
}

export function stringOffsets(list: Strings): Slice<u32> {
  return list.offsets.items;
}

export function columnValues(column: u32): Slice<i64> {
  return columns[column].values.items;
}

/** The first entry of the document, or of a later one. */
export function columnEntry(column: u32, doc: u32): u32 {
  return columns[column].firstEntry(doc);
}

export function allocateScratch(byteLength: u32): usize {
  return scratch(byteLength);
}
