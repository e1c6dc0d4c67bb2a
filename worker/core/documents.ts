import { BodyLocationLayout, DocumentInfoLayout, USAGE_VALUES } from './abi.generated.js';
import { StringTable } from './strings.js';
import type { Wasm } from './wasm.js';

/** What the core keeps of a document. Its id lies in `bytes`. */
export class DocumentInfo {
  type = 0;
  namespace = 0;
  bytes: Uint8Array = new Uint8Array(0);
  idStart = 0;
  idSize = 0;
  score = 0;
  ttl = 0;
  creationTime = 0;
  sequence = 0;
}

/** Where a document lies in the journal, and what it must hash to. */
export interface BodyLocation {
  offset: number;
  /** Of the bytes at `offset`, which stand for `byteLength` bytes. */
  storedLength: number;
  /** Names the symbols that they are compressed with. Zero if they are plain. */
  tableEnd: number;
  byteLength: number;
  checksum: number;
  legend: number;
}

/** Which documents were live at some moment, and their usage then. */
export interface Census {
  count: number;
  isLive(doc: number): boolean;
  /** Undefined if it had none. */
  usageOf(doc: number): Float64Array | undefined;
}

/** Documents by number. They are numbered in the order they were put, and removed ones keep their numbers. */
export class DocumentTable {
  readonly namespaces: StringTable;
  private readonly wasm: Wasm;
  private readonly info = new DocumentInfo();

  constructor(wasm: Wasm) {
    this.wasm = wasm;
    this.namespaces = new StringTable(wasm, wasm.exports.namespaceTable());
  }

  get count(): number {
    return this.wasm.exports.docCount();
  }

  get liveCount(): number {
    return this.wasm.exports.liveCount();
  }

  /** The size of the live documents before compression. */
  get liveBytes(): number {
    return this.wasm.exports.liveBytes();
  }

  liveCountOfType(type: number): number {
    return this.wasm.exports.liveCountOfType(type);
  }

  liveCountOfNamespace(namespace: number): number {
    return this.wasm.exports.liveCountOfNamespace(namespace);
  }

  isLive(doc: number): boolean {
    return this.wasm.exports.isLive(doc) === 1;
  }

  typeOf(doc: number): number {
    return this.wasm.exports.typeOf(doc);
  }

  /** Unlike its number, this stays the same through a compaction. */
  sequenceOf(doc: number): number {
    return this.wasm.exports.sequenceOf(doc);
  }

  /** The live document with this key, or `NOT_FOUND`. */
  find(namespace: string, id: string): number {
    const { wasm } = this;
    return wasm.exports.findDocument(this.namespaces.find(namespace), wasm.putKey(id), wasm.textLength);
  }

  /** Spreads out the work of building the table that `find` needs. Returns whether more of it is due. */
  prepareKeys(maxKeys: number): boolean {
    return this.wasm.exports.prepareKeys(maxKeys) === 1;
  }

  /** The live document with this sequence number, or `NOT_FOUND`. */
  findSequence(sequence: number): number {
    return this.wasm.exports.findSequence(sequence);
  }

  /** It runs for every hit, so the result is reused. It lasts until the next call into the core. */
  describe(doc: number): Readonly<DocumentInfo> {
    const { wasm, info } = this;
    const at = wasm.exports.describeDocument(doc);
    const { floats } = wasm;
    info.type = floats[(at + DocumentInfoLayout.type) >>> 3] | 0;
    info.namespace = floats[(at + DocumentInfoLayout.namespace) >>> 3] | 0;
    info.bytes = wasm.bytes;
    info.idStart = floats[(at + DocumentInfoLayout.idAddress) >>> 3] >>> 0;
    info.idSize = floats[(at + DocumentInfoLayout.idLength) >>> 3] | 0;
    info.score = floats[(at + DocumentInfoLayout.score) >>> 3];
    info.ttl = floats[(at + DocumentInfoLayout.ttl) >>> 3];
    info.creationTime = floats[(at + DocumentInfoLayout.creationTime) >>> 3];
    info.sequence = floats[(at + DocumentInfoLayout.sequence) >>> 3];
    return info;
  }

  locate(doc: number): BodyLocation {
    const at = this.wasm.exports.locateBody(doc);
    const { floats } = this.wasm;
    return {
      offset: floats[(at + BodyLocationLayout.offset) >>> 3],
      storedLength: floats[(at + BodyLocationLayout.storedLength) >>> 3] | 0,
      tableEnd: floats[(at + BodyLocationLayout.tableEnd) >>> 3] | 0,
      byteLength: floats[(at + BodyLocationLayout.byteLength) >>> 3] | 0,
      checksum: floats[(at + BodyLocationLayout.checksum) >>> 3] | 0,
      legend: floats[(at + BodyLocationLayout.legend) >>> 3] | 0,
    };
  }

  internLegend(bytes: Uint8Array): number {
    const { wasm } = this;
    const address = wasm.exports.reserveText(bytes.length) >>> 0;
    wasm.bytes.set(bytes, address);
    return wasm.exports.internLegend(address, bytes.length);
  }

  /** A view of the core's memory. */
  legend(id: number): Uint8Array {
    const { exports } = this.wasm;
    return this.wasm.bytes.subarray(exports.legendAddress(id) >>> 0, exports.legendAddress(id + 1) >>> 0);
  }

  /** The size of all distinct legends. */
  get legendBytes(): number {
    return this.wasm.exports.legendBytes();
  }

  /** By `UsageValue`. */
  usageOf(doc: number): Float64Array {
    return Float64Array.from({ length: USAGE_VALUES }, (_, value) => this.wasm.exports.usageOf(doc, value));
  }

  setUsage(doc: number, values: Float64Array): void {
    for (let value = 0; value < USAGE_VALUES; value++) this.wasm.exports.setUsage(doc, value, values[value]);
  }

  remove(doc: number): void {
    this.wasm.exports.removeDocument(doc);
  }

  /** Removes the documents whose time to live has run out. Returns when the next one's does. */
  expire(now: number): number {
    return this.wasm.exports.expireDocuments(now);
  }

  census(): Census {
    const { wasm, count } = this;
    const liveBits = wasm.view(wasm.exports.liveBitsAddress(), Math.ceil(count / 8)).slice();
    const first = wasm.exports.usagesAddress() >>> 3;
    const usages = wasm.floats.slice(first, first + wasm.exports.usagesLength());
    return {
      count,
      isLive: (doc) => (liveBits[doc >> 3] & (1 << (doc & 7))) !== 0,
      usageOf(doc) {
        if (doc * USAGE_VALUES >= usages.length) return undefined;
        const values = usages.subarray(doc * USAGE_VALUES, (doc + 1) * USAGE_VALUES);
        return values.some(Boolean) ? values : undefined;
      },
    };
  }
}
