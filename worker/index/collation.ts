// The order of strings in `sortBy`. The core compares ranks; this works them out for the strings that need one.
import type { Core } from '../core/core.js';

/** English leaves Unicode's default order untailored. */
export const DEFAULT_LOCALE = 'en';

const collators: Record<string, Intl.Collator> = {};

/** Digits are read as numbers: "a2" comes before "A10". */
export function compareStrings(a: string, b: string, locale = DEFAULT_LOCALE): number {
  // A runtime that lacks the locale would otherwise use the user's.
  collators[locale] ??= new Intl.Collator([locale, DEFAULT_LOCALE], { numeric: true });
  return collators[locale].compare(a, b) || (a < b ? -1 : a > b ? 1 : 0);
}

/** The order of one locale. */
export class Collation {
  /** By string id. Undefined for the default order, whose ranks the core keeps. */
  ranks: Uint32Array | undefined;
  private readonly core: Core;
  private readonly locale: string;
  /** String ids, in order. */
  private sorted: number[] = [];
  private readonly ranked = new Set<number>();
  /** By column: how many of its entries have been seen. */
  private readonly seenEntries = new Map<number, number>();

  constructor(core: Core, locale: string) {
    this.core = core;
    this.locale = locale;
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
    for (const { id, text } of added.sort((a, b) => compareStrings(a.text, b.text, this.locale))) {
      for (const place = this.placeOf(text, kept); kept < place; kept++) merged.push(this.sorted[kept]);
      merged.push(id);
    }
    this.sorted = merged.concat(this.sorted.slice(kept));
    if (this.locale === DEFAULT_LOCALE) {
      columns.setStringOrder(this.sorted);
      return;
    }
    this.ranks = new Uint32Array(this.sorted.reduce((a, b) => Math.max(a, b)) + 1);
    for (let rank = 0; rank < this.sorted.length; rank++) this.ranks[this.sorted[rank]] = rank;
  }

  private placeOf(text: string, from: number): number {
    let low = from;
    for (let high = this.sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (compareStrings(this.core.columns.strings.text(this.sorted[middle]), text, this.locale) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
