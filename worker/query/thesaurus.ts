import type { Unit } from './condition.js';

interface Entry {
  unitCount: number;
  synonyms: string[];
}

/** The `synonyms` of a search. A key is split and folded as typed text is, so "Wi-Fi" also applies to "wi fi". */
export class Thesaurus {
  private readonly entries = new Map<string, Entry>();
  private longestKey = 0;

  constructor(synonyms: Record<string, string[]>, split: (key: string) => Unit[]) {
    for (const [written, words] of Object.entries(synonyms)) {
      const units = split(written);
      const key = keyOf(units);
      this.entries.set(key, {
        unitCount: units.length,
        synonyms: (this.entries.get(key)?.synonyms ?? []).concat(words),
      });
      this.longestKey = Math.max(this.longestKey, units.length);
    }
  }

  /** The entry with the longest key that the first units spell. */
  longestStarting(units: Unit[]): Entry | undefined {
    for (let end = Math.min(units.length, this.longestKey); end > 0; end--) {
      const entry = this.entries.get(keyOf(units.slice(0, end)));
      if (entry) return entry;
    }
    return undefined;
  }
}

function keyOf(units: Unit[]): string {
  return units.map(({ term }) => term).join(' ');
}
