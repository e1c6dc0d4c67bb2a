// The typed boundary to the WebAssembly core. Addresses and raw exports stay in this folder.
import { instantiate, instantiateSync } from '@assemblyscript/loader';
import { AppSearchError } from '../../wire/errors.js';
import { Analyzer } from '../text/analyzer.js';
import type { Address, CoreExports, CoreImports } from './abi.generated.js';
import { BlockCodec } from './blocks.js';
import { ColumnTable } from './columns.js';
import { DocSet } from './doc-set.js';
import { DocumentTable } from './documents.js';
import { OutOfMemory } from './errors.js';
import { type ChildOffer, Children } from './join.js';
import { coreModule } from './module.js';
import { PlanBuilder } from './plan.js';
import { Segments } from './segments.js';
import { TextKernels } from './text.js';
import { Wasm } from './wasm.js';
import { IndexWriter } from './writer.js';

/** Takes the next bytes of an image that is being saved, or fills in those of one that is being loaded. */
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

/** One instance. Sets, plans, runs and hits lie in its scratch memory, and last until `beginRequest`. */
export class Core {
  readonly documents: DocumentTable;
  readonly blocks: BlockCodec;
  readonly columns: ColumnTable;
  readonly segments: Segments;
  readonly writer: IndexWriter;
  readonly analyzer: Analyzer;
  private readonly text: TextKernels;
  private readonly wasm: Wasm;
  private imageStream: ImageStream | undefined;

  private constructor(wasm: Wasm) {
    this.wasm = wasm;
    this.documents = new DocumentTable(wasm);
    this.blocks = new BlockCodec(wasm);
    this.columns = new ColumnTable(wasm);
    this.segments = new Segments(wasm);
    this.writer = new IndexWriter(wasm);
    this.text = new TextKernels(wasm);
    this.analyzer = new Analyzer(this.text);
  }

  static async create(): Promise<Core> {
    let core: Core | undefined;
    const stream = (address: Address, length: number): void =>
      core?.imageStream?.(core.wasm.view(address, length >>> 0));
    const { log, pow, sin, cos, tan } = Math;
    const imports = {
      log,
      pow,
      sin,
      cos,
      tan,
      writeImage: stream,
      readImage: stream,
      stemWord: (language, word, byteLength, out) =>
        core?.text.stemWord(core.analyzer, language, word, byteLength, out) ?? 0,
      collate: (locale, a, b) => core?.columns.collate(locale, a, b) ?? 0,
      outOfMemory(): never {
        throw new OutOfMemory(core?.memoryBytes);
      },
      imageIsDamaged(): never {
        throw new AppSearchError('IO_ERROR', 'The saved index is damaged');
      },
    } satisfies CoreImports;
    const module = await coreModule();
    const { instance } = await start(module, { imports }).catch(imports.outOfMemory);
    // The loader's own exports wrap every call in a closure.
    core = new Core(new Wasm(instance.exports as WebAssembly.Exports & CoreExports));
    return core;
  }

  get memoryBytes(): number {
    return this.wasm.bytes.length;
  }

  /** The part of the memory that holds nothing. Only a new instance can give it back. */
  get idleBytes(): number {
    return this.memoryBytes - (this.wasm.exports.heapBytes() >>> 0);
  }

  /** What puts and merges keep the memory within. */
  setMemoryBudget(bytes: number): void {
    this.wasm.exports.setMemoryBudget(bytes);
  }

  beginRequest(): void {
    this.wasm.exports.resetScratch();
  }

  newSet(): DocSet {
    return new DocSet(this.wasm);
  }

  /** Without `visible`, the caller may see all documents. */
  newPlan(isText: boolean, visible: DocSet | undefined): PlanBuilder {
    return new PlanBuilder(this.wasm, isText, visible);
  }

  /** `prefix` starts the qualified ids of this database's documents. */
  adoptChildren(prefix: string, offers: ChildOffer[]): Children {
    return new Children(this.wasm, prefix, offers);
  }

  /** May also be true for a term that only removed documents had. */
  isIndexed(term: string, isPrefix: boolean): boolean {
    const { wasm } = this;
    return wasm.exports.isIndexed(wasm.putText(term), wasm.textLength, isPrefix) === 1;
  }

  checksum(bytes: Uint8Array, seed: number): number {
    return this.wasm.exports.checksum(this.wasm.putInput(bytes), bytes.length, seed);
  }

  checksumOfFormat1(bytes: Uint8Array, seed: number): number {
    return this.wasm.exports.checksumOfFormat1(this.wasm.putInput(bytes), bytes.length, seed);
  }

  /**
   * Saves the index as it is at the first step, or loads one into a new instance, a piece at each step. Between the
   * steps of saving, the index may be used and changed.
   */
  *transferImage(isLoading: boolean, seed: number, stream: ImageStream, isChecked = true): Generator<void> {
    const { exports } = this.wasm;
    this.imageStream = stream;
    const transfer = exports.beginTransfer(isLoading, isChecked, seed);
    try {
      do {
        this.imageStream = undefined;
        yield;
        this.imageStream = stream;
      } while (exports.continueTransfer(transfer));
    } finally {
      this.imageStream = undefined;
      exports.endTransfer(transfer);
    }
  }
}
