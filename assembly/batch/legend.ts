// What the types and slots of a batch's legend mean under the schema. The worker describes them when either changes.
import { create } from '../memory/heap';
import { Vec } from '../memory/vec';

/** A number for each slot in each place where it may stand. A place is a type, or a path inside one. */
@unmanaged
export class SlotTable {
  /** For each slot, where its latest entry ends. */
  private latest: Vec<u32>;
  /** Threes of a place, a value, and where the slot's entry before ends. */
  private entries: Vec<u32>;

  open(): SlotTable {
    this.latest = create<Vec<u32>>();
    this.entries = create<Vec<u32>>();
    return this;
  }

  add(place: u32, slot: u32, value: i32): void {
    this.latest.padTo(slot + 1);
    this.entries.push(place);
    this.entries.push(value);
    this.entries.push(this.latest[slot]);
    this.latest[slot] = this.entries.length;
  }

  /** Zero if it has none. */
  find(place: u32, slot: u32): i32 {
    const entries = this.entries;
    let end = slot < this.latest.length ? this.latest[slot] : 0;
    while (end && entries[end - 3] !== place) end = entries[end - 1];
    return end ? entries[end - 2] : 0;
  }

  clear(): void {
    this.latest.length = 0;
    this.entries.length = 0;
  }
}

/** For each type of the legend, its index in the schema or `NOT_FOUND`. Its number in the legend is also its place. */
export const schemaTypes = create<Vec<i32>>();
export const requiredCounts = create<Vec<u32>>();
/** See check.ts. */
export const rules = create<SlotTable>().open();
/** A string's field plus one, or for a document with indexed strings, its place negated. */
export const textRoutes = create<SlotTable>().open();

export function clearLegend(): void {
  schemaTypes.length = 0;
  requiredCounts.length = 0;
  rules.clear();
  textRoutes.clear();
}

export function describeType(schemaType: i32, requiredCount: u32): void {
  schemaTypes.push(schemaType);
  requiredCounts.push(requiredCount);
}

export function routeText(place: u32, slot: u32, route: i32): void {
  textRoutes.add(place, slot, route);
}
