// Gives new columns the values of a stored document.
import { contentOf, FIRST_SLOT, fieldEnd, idOf, sizeOf } from '../batch/fields';
import { legendTable, types } from '../index/documents';
import { List, newList, scratchRecord } from '../memory/arena';
import { bytesEqual } from '../memory/bytes';
import { NOT_FOUND } from '../memory/interner';
import { addLong, addNumber, addString } from './values';

/** As in wire/documents.ts. In a legend, a slot's name is the field `SLOT_NAME` plus twice its kind, or one more. */
const enum ValueKind {
  String = 0,
  Number = 1,
  BigInt = 2,
  Boolean = 3,
  Document = 5,
}
const SLOT_NAME: u32 = 16;
const SHAPE_COUNT: u32 = 16;
const DOT: u32 = 0x2e;

@unmanaged
class Target {
  column: u32;
  type: u32;
  isPresence: bool;
  path: usize;
  pathEnd: usize;
}

@unmanaged
export class Backfill {
  targets: List<Target>;
  /** The one that `slots` are of. */
  legend: i32;
  /** By slot: its field in the legend. */
  slots: List<usize>;

  wants(doc: u32): bool {
    for (let i: u32 = 0; i < this.targets.length; i++) if (this.targets[i].type === <u32>types[doc]) return true;
    return false;
  }

  /** The body must have passed its checksum. */
  take(doc: u32, legend: u32, body: usize, byteLength: u32): void {
    if (<i32>legend !== this.legend) this.readLegend(legend);
    for (let i: u32 = 0; i < this.targets.length; i++) {
      const target = this.targets[i];
      if (target.type === <u32>types[doc]) this.walk(target, target.path, doc, body, body + byteLength);
    }
  }

  private readLegend(legend: u32): void {
    this.legend = legend;
    this.slots.length = 0;
    const end = legendTable.strings.addressOf(legend + 1);
    for (let field = legendTable.strings.addressOf(legend); field < end; field = fieldEnd(field, end)) {
      if (idOf(field) - SLOT_NAME < SHAPE_COUNT) this.slots.push(field);
    }
  }

  /** `name` is where the part of the target's path starts that these fields may have. */
  private walk(target: Target, name: usize, doc: u32, start: usize, end: usize): void {
    let nameEnd = name;
    while (nameEnd < target.pathEnd && <u32>load<u8>(nameEnd) !== DOT) nameEnd++;
    const nameLength = <u32>(nameEnd - name);
    for (let field = start; field < end; field = inline.always(fieldEnd(field, end))) {
      if (idOf(field) - FIRST_SLOT >= this.slots.length) continue;
      const slot = this.slots[idOf(field) - FIRST_SLOT];
      if (sizeOf(slot) !== nameLength || !bytesEqual(contentOf(slot), name, nameLength)) continue;
      const kind = <ValueKind>((idOf(slot) - SLOT_NAME) >> 1);
      const value = contentOf(field);
      if (nameEnd === target.pathEnd) addValue(target, doc, kind, value, sizeOf(field));
      else if (kind === ValueKind.Document) this.walk(target, nameEnd + 1, doc, value, value + sizeOf(field));
    }
  }
}

function addValue(target: Target, doc: u32, kind: ValueKind, value: usize, size: u32): void {
  const column = target.column;
  if (target.isPresence) {
    if (size > 0 || kind === ValueKind.Document) addLong(column, doc, 0);
  } else if (kind === ValueKind.String) addString(column, doc, value, size);
  else if (kind === ValueKind.Number) addNumber(column, doc, load<f64>(value));
  else if (kind === ValueKind.BigInt) addLong(column, doc, load<i64>(value));
  else if (kind === ValueKind.Boolean) addLong(column, doc, <i64>(load<i32>(value) !== 0));
}

export function newBackfill(): Backfill {
  const backfill = scratchRecord<Backfill>();
  backfill.targets = newList<Target>();
  backfill.legend = NOT_FOUND;
  backfill.slots = newList<usize>();
  return backfill;
}

export function addBackfillTarget(
  backfill: Backfill,
  column: u32,
  type: u32,
  isPresence: bool,
  path: usize,
  pathLength: u32,
): void {
  const target = scratchRecord<Target>();
  target.column = column;
  target.type = type;
  target.isPresence = isPresence;
  target.path = path;
  target.pathEnd = path + pathLength;
  backfill.targets.push(target);
}
