// A small module of its own, which undoes scripts/packed-core.js.
import { decodeLzma } from '../compression/lzma';

const LOCAL_GET: u32 = 0x20;
const LOCAL_TEE: u32 = 0x22;

/**
 * The packed stream is at `packed`. It has the instructions, from `localsStart` their locals, and from `dataStart` the
 * static data. The core's `length` bytes take its place, and as many after them are used as room.
 */
export function unpack(packed: usize, localsStart: u32, dataStart: u32, length: u32): void {
  const stream = packed + length;
  decodeLzma(packed, stream, length);
  memory.copy(packed, stream, length);
  for (let at = packed, instruction = stream, local = stream + localsStart; at < packed + dataStart; ) {
    const byte = <u32>load<u8>(instruction++);
    store<u8>(at++, byte);
    if (byte >= LOCAL_GET && byte <= LOCAL_TEE && at < packed + dataStart) store<u8>(at++, load<u8>(local++));
  }
}
