import type { Handle } from './abi.generated.js';
import type { Wasm } from './wasm.js';

/** Strings in the core, by number. */
export class StringList {
  protected readonly wasm: Wasm;
  private readonly list: Handle<'Strings'>;

  constructor(wasm: Wasm, list: Handle<'Strings'>) {
    this.wasm = wasm;
    this.list = list;
  }

  get count(): number {
    return this.wasm.exports.stringCount(this.list);
  }

  text(id: number): string {
    const { wasm, list } = this;
    const at = (wasm.exports.stringOffsets(list) >>> 2) + id;
    const { words } = wasm;
    return wasm.readText(wasm.exports.stringBytes(list) + words[at], words[at + 1] - words[at]);
  }
}

export class StringTable extends StringList {
  private readonly table: Handle<'Interner'>;

  constructor(wasm: Wasm, table: Handle<'Interner'>) {
    super(wasm, wasm.exports.stringsOf(table));
    this.table = table;
  }

  /** Its number, or `NOT_FOUND`. */
  find(text: string): number {
    const { wasm } = this;
    return wasm.exports.findInTable(this.table, wasm.putKey(text), wasm.textLength);
  }
}
