import { instantiate, instantiateSync } from '@assemblyscript/loader';
import { AppSearchError } from '../../wire/errors.js';
import { bytesOf } from '../../wire/parcel/format.js';
import { readUtf8, writeUtf8 } from '../../wire/parcel/utf8.js';
import { Analyzer } from '../text/analyzer.js';
import type { Address, CoreExports, Table } from './exports.js';
import { coreModule } from './module.js';

/** Thrown through the core, which leaves it half-updated. */
export class OutOfMemory extends AppSearchError {
  /** The size that the memory had reached. Undefined if there was none to begin with. */
  readonly heldBytes: number | undefined;

  constructor(heldBytes?: number) {
    super('OUT_OF_SPACE', 'The index has no WebAssembly memory left');
    this.heldBytes = heldBytes;
  }
}

/** Whether the instance that an error came through must be replaced. */
export function isFatal(error: unknown): boolean {
  return error instanceof OutOfMemory || !(error instanceof AppSearchError);
}

/** Where an image is saved to or loaded from. */
export type ImageStream = (bytes: Uint8Array) => void;

/**
 * The loader's asynchronous way names `Response`, which makes Node load its whole HTTP client. It is needed only on
 * the main thread of browsers that limit synchronous instantiation.
 */
async function start(
  module: WebAssembly.Module,
  imports: Parameters<typeof instantiate>[1],
): Promise<{ instance: WebAssembly.Instance }> {
  try {
    return instantiateSync(module, imports);
  } catch {
    return instantiate(module, imports);
  }
}

/** One instance of the WebAssembly core, with views of its memory that survive its growth. */
export class Core {
  exports!: CoreExports;
  readonly analyzer = new Analyzer(this);
  /** The byte length of the text that `putText` wrote last. */
  textLength = 0;
  /** Set while an image is being saved or loaded. */
  imageStream: ImageStream | undefined;
  private byteView = new Uint8Array(0);
  private wordView = new Uint32Array(0);
  private floatView = new Float64Array(0);

  static async create(): Promise<Core> {
    const core = new Core();
    const stream = (address: Address, length: number): void => core.imageStream?.(core.view(address, length >>> 0));
    const { log, pow, sin, cos, tan } = Math;
    const host = {
      log,
      pow,
      sin,
      cos,
      tan,
      writeImage: stream,
      readImage: stream,
      stemWord: core.analyzer.stemWord.bind(core.analyzer),
      outOfMemory(): never {
        throw new OutOfMemory(core.exports?.memory.buffer.byteLength);
      },
      imageIsDamaged(): never {
        throw new AppSearchError('IO_ERROR', 'The saved index is damaged');
      },
    };
    const module = await coreModule();
    const { instance } = await start(module, { host }).catch(() => host.outOfMemory());
    // The loader's own exports wrap every call in a closure.
    core.exports = instance.exports as unknown as CoreExports;
    return core;
  }

  get bytes(): Uint8Array {
    if (this.byteView.length === 0) this.renewViews();
    return this.byteView;
  }

  get words(): Uint32Array {
    if (this.byteView.length === 0) this.renewViews();
    return this.wordView;
  }

  get floats(): Float64Array {
    if (this.byteView.length === 0) this.renewViews();
    return this.floatView;
  }

  /** Valid until the core next allocates. */
  view(address: Address, byteLength: number): Uint8Array {
    return this.bytes.subarray(address >>> 0, (address >>> 0) + byteLength);
  }

  /** Valid until the core next allocates. */
  longs(address: Address, count: number): BigInt64Array {
    return new BigInt64Array(this.bytes.buffer, address >>> 0, count);
  }

  /** Copies into the input buffer, which holds one thing at a time. */
  putInput(bytes: Uint8Array): Address {
    const address = this.exports.reserveInput(bytes.length) >>> 0;
    this.bytes.set(bytes, address);
    return address;
  }

  /** Copies into scratch memory. */
  put(values: ArrayBufferView): Address {
    const address = this.exports.allocateScratch(values.byteLength) >>> 0;
    this.bytes.set(values instanceof Uint8Array ? values : bytesOf(values), address);
    return address;
  }

  /** Writes text into scratch memory, after `gap` bytes that count as part of it. Sets `textLength`. */
  putText(text: string, gap = 0): Address {
    const address = this.exports.allocateScratch(gap + text.length * 3) >>> 0;
    this.textLength = gap + writeUtf8(text, this.bytes, address + gap);
    return address;
  }

  /** Like `putText`, for a look-up: the text lasts only until the next one. */
  putKey(text: string): Address {
    const address = this.exports.reserveText(text.length * 3) >>> 0;
    this.textLength = writeUtf8(text, this.bytes, address);
    return address;
  }

  find(table: Table, text: string): number {
    return this.exports.findInTable(table, this.putKey(text), this.textLength);
  }

  /** The bytes of one of a table's strings. Valid until the core next allocates. */
  entry(table: Table, id: number): Uint8Array {
    const offsets = (this.exports.tableOffsets(table) >>> 2) + id;
    const { words } = this;
    return this.view((this.exports.tableBytes(table) >>> 0) + words[offsets], words[offsets + 1] - words[offsets]);
  }

  text(table: Table, id: number): string {
    const bytes = this.entry(table, id);
    return readUtf8(bytes, 0, bytes.length);
  }

  private renewViews(): void {
    const { buffer } = this.exports.memory;
    this.byteView = new Uint8Array(buffer);
    this.wordView = new Uint32Array(buffer);
    this.floatView = new Float64Array(buffer);
  }
}
