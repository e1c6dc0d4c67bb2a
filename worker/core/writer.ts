import type { Address, Tokenizer } from './abi.generated.js';
import type { Wasm } from './wasm.js';

/** Where a document and its id lie in their batch. */
interface Placement {
  start: number;
  size: number;
  idStart: number;
  idSize: number;
}

/**
 * Adds documents: `beginBatch`, and for each one `beginDocument`, an `add…` for each indexed value, and `endDocument`.
 * Offsets count from the start of the batch.
 */
export class IndexWriter {
  private readonly wasm: Wasm;
  private doc = 0;
  private base: Address = 0;

  constructor(wasm: Wasm) {
    this.wasm = wasm;
  }

  /** `language` is zero where words are not stemmed. */
  defineField(field: number, tokenizer: Tokenizer, allowsPrefixes: boolean, language: number): void {
    this.wasm.exports.defineField(field, tokenizer, allowsPrefixes, language);
  }

  /** Whether a batch fits the memory budget. One that `isGrowing` the index past its earlier size needs more room. */
  hasRoomFor(batchBytes: number, textBytes: number, isGrowing: boolean): boolean {
    return this.wasm.exports.hasRoomToAdd(batchBytes, textBytes, isGrowing) === 1;
  }

  beginBatch(bytes: Uint8Array, journalOffset: number, legend: number): void {
    this.base = this.wasm.putInput(bytes);
    this.wasm.exports.beginBatch(journalOffset, legend);
  }

  /** Lets a new column take the values of a document that was added earlier. Offsets then count in `body`. */
  revisit(doc: number, body: Uint8Array): void {
    this.doc = doc;
    this.base = this.wasm.putInput(body);
  }

  internNamespace(name: string): number {
    const { wasm } = this;
    return wasm.exports.internNamespace(wasm.putKey(name), wasm.textLength);
  }

  beginDocument(type: number, namespace: number, { start, size, idStart, idSize }: Placement): void {
    this.doc = this.wasm.exports.beginDocument(type, namespace, idStart, idSize, start, size);
  }

  addText(field: number, offset: number, byteLength: number): void {
    this.wasm.exports.addText(field, offset, byteLength);
  }

  addString(column: number, offset: number, byteLength: number): void {
    this.wasm.exports.addString(column, this.doc, this.base + offset, byteLength);
  }

  addLong(column: number, value: bigint): void {
    this.wasm.exports.addLong(column, this.doc, value);
  }

  addNumber(column: number, value: number): void {
    this.wasm.exports.addNumber(column, this.doc, value);
  }

  addVector(column: number, offset: number): void {
    this.wasm.exports.addVector(column, this.doc, this.base + offset);
  }

  endDocument(sequence: number, score: number, creationTime: number, ttl: number): void {
    this.wasm.exports.endDocument(sequence, score, creationTime, ttl);
  }

  /** Makes the documents so far searchable. */
  seal(): void {
    this.wasm.exports.seal();
  }

  /** Seals, and gives back the memory that only writing needs. */
  finish(): void {
    this.wasm.exports.finishWriting();
  }
}
