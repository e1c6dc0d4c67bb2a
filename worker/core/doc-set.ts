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

  addNamespace(namespace: number): void {
    this.wasm.exports.addNamespace(this.bits, namespace);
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
   * The `limit` terms with this prefix that are in the most documents of the set, or occur most often in them, and any
   * that tie with the last. `allowedFields` has a byte for each field.
   */
  completions(
    prefix: string,
    allowedFields: Uint8Array | undefined,
    byOccurrence: boolean,
    limit: number,
  ): { term: string; count: number }[] {
    const { wasm } = this;
    const { exports } = wasm;
    const fields = wasm.put(allowedFields);
    const tally = exports.tallyCompletions(wasm.putText(prefix), wasm.textLength, this.bits, fields, byOccurrence);
    const terms = new StringList(wasm, exports.tallyValues(tally));
    const counts = wasm.words.subarray(exports.tallyCounts(tally) >>> 2).subarray(0, terms.count);
    const least = counts.toSorted().at(-Math.min(limit, counts.length)) ?? 0;
    const best: { term: string; count: number }[] = [];
    for (let id = 0; id < counts.length; id++)
      if (counts[id] >= least) best.push({ term: terms.text(id), count: counts[id] });
    exports.endTally(tally);
    return best;
  }
}
