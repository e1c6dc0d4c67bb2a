import type { BodyLocation } from './documents.js';
import type { Wasm } from './wasm.js';

/** Bodies up to this size are read into one buffer, which is kept. */
const KEPT_BODY_BYTES = 64 << 10;

/** Compresses batches into blocks, and expands a block or one of its documents. */
export class BlockCodec {
  private readonly wasm: Wasm;
  private kept: ArrayBuffer | undefined;

  constructor(wasm: Wasm) {
    this.wasm = wasm;
  }

  hasRoomFor(batchBytes: number): boolean {
    return this.wasm.exports.hasRoomToCompress(batchBytes) === 1;
  }

  /** The block is a view of the core's memory. Each round of training fits the symbols closer to this batch. */
  compress(batch: Uint8Array, trainingRounds: number): Uint8Array {
    const output = this.put(batch, batch.length * 2);
    return this.wasm.view(output, this.wasm.exports.compressBatch(trainingRounds));
  }

  expand(block: Uint8Array, batchLength: number): Uint8Array {
    const output = this.put(block, batchLength);
    this.wasm.exports.expandBlock(batchLength);
    return this.wasm.view(output, batchLength).slice();
  }

  /** Follows each batch's documents. `blockLength` is that of the last block, or zero if the batch is stored plain. */
  placeBodies(firstDoc: number, blockLength: number): void {
    this.wasm.exports.placeBodies(firstDoc, blockLength);
  }

  /** The result lasts until the next call. It is a copy, since a view would not outlast the core's next allocation. */
  expandBody(piece: Uint8Array, { tableEnd, byteLength }: BodyLocation): Uint8Array {
    const { wasm } = this;
    this.put(piece, byteLength * 2);
    const expanded = wasm.view(wasm.exports.expandBody(tableEnd, byteLength), byteLength);
    if (byteLength > KEPT_BODY_BYTES) return expanded.slice();
    this.kept ??= new ArrayBuffer(KEPT_BODY_BYTES);
    const body = new Uint8Array(this.kept, 0, byteLength);
    body.set(expanded);
    return body;
  }

  /** Returns where the output will lie. */
  private put(input: Uint8Array, outputBytes: number): number {
    const address = this.wasm.exports.reserveBlock(input.length, outputBytes) >>> 0;
    this.wasm.bytes.set(input, address);
    return address + input.length;
  }
}
