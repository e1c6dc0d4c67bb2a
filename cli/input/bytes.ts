// The bytes of a file, as often as they are wanted.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const CHUNK_BYTES = 64 << 10;

export interface Bytes {
  /** As it was when the file was found, so that a growing file is the same in each pass. */
  size: number;
  chunks(): Generator<Buffer>;
}

export function bytesOfFile(path: string, size: number): Bytes {
  return {
    size,
    *chunks() {
      const descriptor = openSync(path, 'r');
      try {
        yield* readRange(descriptor, 0, size);
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

export function headOf(bytes: Bytes): Buffer {
  for (const chunk of bytes.chunks()) return chunk;
  return Buffer.alloc(0);
}

/** Keeps what comes through a pipe or out of gzip, in a file without a name, which no way of ending leaves behind. */
export class Spool {
  private descriptor: number | undefined;
  private length = 0;

  async keep(stream: AsyncIterable<Buffer>): Promise<Bytes> {
    this.descriptor ??= openNameless();
    const { descriptor, length: start } = this;
    for await (const chunk of stream) {
      writeFileSync(descriptor, chunk);
      this.length += chunk.length;
    }
    const end = this.length;
    return { size: end - start, chunks: () => readRange(descriptor, start, end) };
  }
}

function openNameless(): number {
  const path = join(tmpdir(), `fondant-${randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}

function* readRange(descriptor: number, start: number, end: number): Generator<Buffer> {
  for (let position = start; position < end; ) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - position));
    const length = readSync(descriptor, chunk, 0, chunk.length, position);
    if (length === 0) throw new Error('it became shorter while it was read');
    position += length;
    yield chunk.subarray(0, length);
  }
}
