import { OFFSETS_PER_MATCH } from '../../wire/page.js';
import type { ParcelWriter } from '../../wire/parcel/writer.js';
import type { Address, Handle } from './abi.generated.js';
import type { Wasm } from './wasm.js';

/** Finds a run's matches in its results: for each document its fields, and for each field its values in order. */
export class Highlighter {
  private readonly wasm: Wasm;
  private readonly highlighter: Handle<'Highlighter'>;
  private body: Address = 0;
  private matchCount = 0;

  constructor(wasm: Wasm, highlighter: Handle<'Highlighter'>) {
    this.wasm = wasm;
    this.highlighter = highlighter;
  }

  /** Of the matches in the value that was read last, the one in its field's best passage, or `NOT_FOUND`. */
  get bestMatch(): number {
    return this.wasm.exports.bestMatchOf(this.highlighter);
  }

  /** Returns whether it has any match. */
  beginDocument(doc: number): boolean {
    return this.wasm.exports.highlightDocument(this.highlighter, doc) === 1;
  }

  /** `limit` matches are wanted, over all its values: the first ones, unless the best passage lies further on. */
  beginField(field: number, limit: number): void {
    this.wasm.exports.highlightField(this.highlighter, field, limit);
  }

  /** Offsets then count in the body. */
  useBody(bytes: Uint8Array): void {
    this.body = this.wasm.putInput(bytes);
  }

  /** Returns whether the value has matches. */
  readValue(start: number, end: number): boolean {
    this.matchCount = this.wasm.exports.highlightValue(this.highlighter, this.body + start, end - start);
    return this.matchCount > 0;
  }

  /** Those of the value's matches, as a page has them. */
  writeOffsets(writer: ParcelWriter, id: number): void {
    const start = this.wasm.exports.offsetsOfMatches(this.highlighter) >>> 0;
    writer.writeBytes(id, this.wasm.bytes, start, start + this.matchCount * OFFSETS_PER_MATCH * 8);
  }
}
