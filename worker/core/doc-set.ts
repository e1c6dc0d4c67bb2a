import { END, type Handle } from './abi.generated.js';
import { StringList } from './strings.js';
import type { Wasm } from './wasm.js';

/** A set of one core's documents. */
export class DocSet {
  readonly bits: Handle<'Bits'>;
  private readonly wasm: Wasm;

  constructor(wasm: Wasm, bits: Handle<'Bits'> = wasm.exports.newBits()) {
    this.wasm = wasm;
    this.bits = bits;
  }

  get size(): number {
    return this.wasm.exports.countDocuments(this.bits);
  }

  add(doc: number): void {
    this.wasm.exports.addDocument(this.bits, doc);
  }

  /** `isWanted` has a byte for each type. */
  addTypes(isWanted: Uint8Array): this {
    this.wasm.exports.addTypes(this.bits, this.wasm.put(isWanted));
    return this;
  }

  /** `isWanted` has a byte for each namespace. */
  addNamespaces(isWanted: Uint8Array): void {
    this.wasm.exports.addNamespaces(this.bits, this.wasm.put(isWanted));
  }

  /** Those of any namespace that have one of the ids. It looks at every document. */
  addWithIds(ids: string[]): void {
    const { wasm } = this;
    const list = wasm.exports.newIdList();
    for (const id of ids) wasm.exports.addToIdList(list, wasm.putKey(id), wasm.textLength);
    wasm.exports.addWithIds(this.bits, list);
  }

  /** Those that have an entry in the column. */
  addPresent(column: number): void {
    this.wasm.exports.addPresent(this.bits, column);
  }

  /** Those that have this string of `ColumnTable.strings` in the column. */
  addWithString(column: number, stringId: number): void {
    this.wasm.exports.addWithString(this.bits, column, stringId);
  }

  /** Ascending. */
  liveDocuments(): number[] {
    const { nextLiveDocument } = this.wasm.exports;
    const docs: number[] = [];
    for (let doc = nextLiveDocument(this.bits, 0); doc !== END; doc = nextLiveDocument(this.bits, doc + 1))
      docs.push(doc);
    return docs;
  }

  /**
   * The `limit` terms with this prefix that are in the most documents of the set, or occur most often in them, in that
   * order. `allowedFields` has a byte for each field.
   */
  completions(prefix: string, allowedFields: Uint8Array | undefined, byOccurrence: boolean, limit: number): string[] {
    const { wasm } = this;
    const { exports } = wasm;
    const fields = wasm.put(allowedFields);
    const tally = exports.tallyCompletions(wasm.putText(prefix), wasm.textLength, this.bits, fields, byOccurrence);
    const terms = new StringList(wasm, exports.tallyValues(tally));
    const length = Math.min(limit, terms.count);
    const slots = length && exports.bestOfTally(tally, length, 0) >>> 2;
    const best = Array.from({ length }, (_, place) => terms.text(wasm.words[slots + place]));
    exports.endTally(tally);
    return best;
  }
}
