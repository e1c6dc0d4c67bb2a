import type { PropertyConfig } from '../../wire/messages/schema.js';
import type { Address, Tokenizer, ValueCheck } from './abi.generated.js';
import type { Wasm } from './wasm.js';

/**
 * Adds documents: describe the legend, `load` the batch, `beginBatch`, and for each one `addDocument` and an `add…` for
 * each value of a column. Offsets count from the start of the batch.
 */
export class IndexWriter {
  private readonly wasm: Wasm;
  /** The document that takes the values of columns. */
  doc = 0;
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

  /** Forgets what the next three have said. */
  clearLegend(): void {
    this.wasm.exports.clearLegend();
  }

  /** Of the legend's next type. */
  describeType(schemaType: number, requiredCount: number): void {
    this.wasm.exports.describeType(schemaType, requiredCount);
  }

  addRule(type: number, slot: number, check: ValueCheck, property: number, count: PropertyConfig['cardinality']): void {
    this.wasm.exports.addRule(type, slot, check, property, count === 'required', count === 'repeated');
  }

  /** See `textRoutes` in assembly/batch/legend.ts. */
  routeText(place: number, slot: number, route: number): void {
    this.wasm.exports.routeText(place, slot, route);
  }

  /** Copies a batch into the core. It lasts until the core is given other bytes. */
  load(bytes: Uint8Array): void {
    this.base = this.wasm.putInput(bytes);
  }

  /** False does not mean that the document is wrong, only that the core cannot tell. */
  plainlyFits(offset: number, byteLength: number, batchTime: number): boolean {
    return this.wasm.exports.plainlyFits(offset, byteLength, batchTime) === 1;
  }

  beginBatch(journalOffset: number, legend: number): void {
    this.wasm.exports.beginBatch(journalOffset, legend);
    this.doc = this.wasm.exports.docCount() - 1;
  }

  /** With its indexed strings. Returns false if it is malformed. */
  addDocument(offset: number, byteLength: number, batchTime: number, sequence: number): boolean {
    this.doc++;
    return this.wasm.exports.indexDocument(offset, byteLength, batchTime, sequence) === 1;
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

  /** Makes the documents so far searchable. */
  seal(): void {
    this.wasm.exports.seal();
  }

  /** Seals, and gives back the memory that only writing needs. */
  finish(): void {
    this.wasm.exports.finishWriting();
  }
}
