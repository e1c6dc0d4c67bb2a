import { type Address, type Handle, HIT_BYTES } from './abi.generated.js';
import type { Wasm } from './wasm.js';

/** Hits of one database that may be children of documents in any. */
export class ChildOffer {
  private readonly wasm: Wasm;
  private readonly hits: Address;
  private readonly count: number;
  private readonly keys: Address;

  constructor(wasm: Wasm, hits: Address, count: number, columnOfType: Int32Array) {
    this.wasm = wasm;
    this.hits = hits;
    this.count = count;
    this.keys = wasm.exports.joinKeysOf(hits, count, wasm.put(columnOfType));
  }

  /** Another instance gets copies. */
  addTo(parents: Wasm, join: Handle<'Join'>): void {
    const { wasm, count } = this;
    const { exports } = wasm;
    const reach = (address: Address, byteLength: number): Address =>
      parents === wasm ? address : parents.put(wasm.view(address, byteLength));
    const strings = exports.stringsOf(exports.stringTable());
    const keyCount = exports.stringCount(strings);
    const offsets = exports.stringOffsets(strings);
    parents.exports.addChildren(
      join,
      reach(this.hits, count * HIT_BYTES),
      reach(this.keys, count * 4),
      count,
      reach(exports.stringBytes(strings), wasm.words[(offsets >>> 2) + keyCount]),
      reach(offsets, (keyCount + 1) * 4),
      keyCount,
    );
  }
}

/** The children of one database's documents. They are numbered through the offers, in order. */
export class Children {
  readonly groups: Handle<'Children'>;
  private readonly wasm: Wasm;

  constructor(wasm: Wasm, prefix: string, offers: ChildOffer[]) {
    const join = wasm.exports.newJoin(wasm.putText(prefix), wasm.textLength);
    for (const offer of offers) offer.addTo(wasm, join);
    this.wasm = wasm;
    this.groups = wasm.exports.groupChildren(join);
  }

  /** Ascending. */
  of(parent: number): number[] {
    const { firstChildPlace, childAt } = this.wasm.exports;
    const numbers: number[] = [];
    const end = firstChildPlace(this.groups, parent + 1);
    for (let place = firstChildPlace(this.groups, parent); place < end; place++)
      numbers.push(childAt(this.groups, place));
    return numbers;
  }
}
