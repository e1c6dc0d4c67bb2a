// The order of strings in `sortBy`. The core compares ranks; this works them out for the strings that need one.
import type { Core } from '../core/core.js';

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
    const { columns } = this.core;
    const seen = this.seenEntries.get(column) ?? 0;
    const ids = columns.stringIdsOf(column, seen);
    const added: { id: number; text: string }[] = [];
    for (const id of ids) {
      if (this.ranked.has(id)) continue;
      this.ranked.add(id);
      added.push({ id, text: columns.strings.text(id) });
    }
    this.seenEntries.set(column, seen + ids.length);
    if (added.length === 0) return;

    const merged: number[] = [];
    let kept = 0;
    for (const { id, text } of added.sort((a, b) => compareStrings(a.text, b.text))) {
      for (const place = this.placeOf(text, kept); kept < place; kept++) merged.push(this.sorted[kept]);
      merged.push(id);
    }
    this.sorted = merged.concat(this.sorted.slice(kept));
    columns.setStringOrder(this.sorted);
  }

  private placeOf(text: string, from: number): number {
    let low = from;
    for (let high = this.sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (compareStrings(this.core.columns.strings.text(this.sorted[middle]), text) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
