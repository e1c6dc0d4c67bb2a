import { fileError, type Storage, type StoredFile } from './storage.js';

const PAGE_BYTES = 256 << 10;

/** A file in pages, so that growing never copies more than one. */
export class MemoryFile implements StoredFile {
  readonly name: string;
  /** All but the last are full. */
  private readonly pages: Uint8Array[] = [];
  private length = 0;

  /** Takes over `contents` without copying them. */
  constructor(name: string, contents: Uint8Array = new Uint8Array(0)) {
    this.name = name;
    for (let at = 0; at < contents.length; at += PAGE_BYTES) this.pages.push(contents.subarray(at, at + PAGE_BYTES));
    this.length = contents.length;
  }

  size(): number {
    return this.length;
  }

  read(offset: number, length: number): Uint8Array {
    if (offset + length > this.length) throw fileError(this.name, 'read', 'it ends too early');
    const start = offset % PAGE_BYTES;
    const page = this.pages[(offset - start) / PAGE_BYTES];
    if (page && start + length <= PAGE_BYTES) return page.subarray(start, start + length);
    const bytes = new Uint8Array(length);
    this.forEachPart(offset, length, (part, done) => bytes.set(part, done));
    return bytes;
  }

  write(bytes: Uint8Array, offset: number): void {
    this.extendTo(offset + bytes.length);
    this.forEachPart(offset, bytes.length, (part, done) => part.set(bytes.subarray(done, done + part.length)));
  }

  truncate(size: number): void {
    this.pages.length = Math.ceil(size / PAGE_BYTES);
    this.pages.at(-1)?.fill(0, size % PAGE_BYTES || PAGE_BYTES);
    this.length = size;
  }

  sync(): void {}

  close(): void {}

  private forEachPart(offset: number, length: number, visit: (part: Uint8Array, done: number) => void): void {
    for (let done = 0; done < length; ) {
      const start = (offset + done) % PAGE_BYTES;
      const part = this.pages[(offset + done - start) / PAGE_BYTES].subarray(start, start + length - done);
      visit(part, done);
      done += part.length;
    }
  }

  private extendTo(size: number): void {
    for (let index = Math.max(0, this.pages.length - 1); index * PAGE_BYTES < size; index++) {
      const page = this.pages[index] ?? new Uint8Array(0);
      const needed = Math.min(PAGE_BYTES, size - index * PAGE_BYTES);
      if (page.length >= needed) continue;
      try {
        // The first page doubles, so that a small database stays small.
        this.pages[index] = new Uint8Array(index === 0 ? Math.min(PAGE_BYTES, needed * 2) : PAGE_BYTES);
      } catch (error) {
        throw fileError(this.name, 'grow', error, true);
      }
      this.pages[index].set(page);
    }
    this.length = Math.max(this.length, size);
  }
}

/** Each database lives as long as its engine keeps it open. */
export const memoryStorage: Storage = {
  isVolatile: true,
  list: async () => [],
  open: async (_, names) => names.map((name) => new MemoryFile(`${name} (in memory)`)),
  close: async () => {},
};
