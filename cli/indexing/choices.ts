// Which record each document comes from. For short rows, a `Map` of objects would cost a third of what the engine does.
import type { Place } from '../errors.js';

/** `position` counts the records from the start of the whole input. */
export interface Choice extends Place {
  position: number;
  schemaType: string;
}

/** The ids of one namespace: a hash table of indexes into one array for each field of a choice. */
export class Choices {
  readonly ids: string[] = [];
  private readonly files: string[] = [];
  private readonly types: string[] = [];
  private readonly lines: number[] = [];
  private readonly positions: number[] = [];
  /** Pairs of an id's hash and its index plus one, which is 0 where a pair is free. At most half are taken. */
  private slots = new Int32Array(16);

  get(id: string): Choice | undefined {
    const index = this.slots[this.slotOf(id, hashOf(id)) + 1] - 1;
    if (index < 0) return undefined;
    const { files, lines, positions, types } = this;
    return { file: files[index], line: lines[index], position: positions[index], schemaType: types[index] };
  }

  set(id: string, { file, line }: Place, position: number, schemaType: string): void {
    const hash = hashOf(id);
    const slot = this.slotOf(id, hash);
    this.slots[slot] = hash;
    this.slots[slot + 1] ||= this.ids.push(id);
    const index = this.slots[slot + 1] - 1;
    this.files[index] = file;
    this.types[index] = schemaType;
    this.lines[index] = line;
    this.positions[index] = position;
    if (this.ids.length * 4 > this.slots.length) this.grow();
  }

  /** The pair of this id, or the free one where it belongs. */
  private slotOf(id: string | undefined, hash: number): number {
    const { slots, ids } = this;
    for (let slot = hash << 1; ; slot += 2) {
      slot &= slots.length - 1;
      if (slots[slot + 1] === 0 || (slots[slot] === hash && ids[slots[slot + 1] - 1] === id)) return slot;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const slot = this.slotOf(undefined, old[from]);
      this.slots[slot] = old[from];
      this.slots[slot + 1] = old[from + 1];
    }
  }
}

/** FNV-1a, with the high bits folded into the low ones that choose a slot. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return hash ^ (hash >>> 15);
}
