// The order of strings in `sortBy`. The core compares ranks; this works them out for the strings that need one.
import type { Core } from '../core/core.js';
import { Table } from '../core/exports.js';

let collator: Intl.Collator | undefined;

/** Unicode's default order, which English leaves untailored, with digits read as numbers: "a2" comes before "A10". */
export function compareStrings(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

export class Collation {
  private readonly core: Core;
  /** String ids, in order. */
  private sorted: number[] = [];
  private readonly ranked = new Set<number>();
  /** By column: how many of its entries have been seen. */
  private readonly seenEntries = new Map<number, number>();

  constructor(core: Core) {
    this.core = core;
  }

  /** Gives every string of the column a rank. */
  cover(column: number): void {
    const { core } = this;
    const length = core.exports.columnLength(column);
    const values = core.exports.columnValues(column) >>> 2;
    const added: { id: number; text: string }[] = [];
    for (let entry = this.seenEntries.get(column) ?? 0; entry < length; entry++) {
      const id = core.words[values + entry * 2];
      if (this.ranked.has(id)) continue;
      this.ranked.add(id);
      added.push({ id, text: core.text(Table.Strings, id) });
    }
    this.seenEntries.set(column, length);
    if (added.length === 0) return;

    const merged: number[] = [];
    let kept = 0;
    for (const { id, text } of added.sort((a, b) => compareStrings(a.text, b.text))) {
      for (const place = this.placeOf(text, kept); kept < place; kept++) merged.push(this.sorted[kept]);
      merged.push(id);
    }
    this.sorted = merged.concat(this.sorted.slice(kept));
    const ranks = core.exports.reserveStringRanks(core.exports.tableCount(Table.Strings)) >>> 2;
    const { words } = core;
    for (let rank = 0; rank < this.sorted.length; rank++) words[ranks + this.sorted[rank]] = rank;
  }

  private placeOf(text: string, from: number): number {
    let low = from;
    for (let high = this.sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (compareStrings(this.core.text(Table.Strings, this.sorted[middle]), text) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
