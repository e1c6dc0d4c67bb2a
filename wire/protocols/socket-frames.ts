// Parcels on a byte stream. A frame is two little-endian words, the parcel's length and a tag, and then the parcel.
// A response has the tag of its request, so answers may overtake each other.
import type { Socket } from 'node:net';
import { invalidArgument } from '../errors.js';

/** The tag of greetings and change events. */
export const NO_CALL = 0;

const HEADER_BYTES = 8;
/** Up to this size, a copy is cheaper than a gathering write. */
const COPIED_BYTES = 4000;

export interface SocketFrame {
  tag: number;
  /** Has a buffer of its own. */
  parcel: Uint8Array;
}

export function writeFrame(socket: Socket, tag: number, parcel: Uint8Array, onSent?: () => void): void {
  const isCopied = parcel.length <= COPIED_BYTES;
  const head = Buffer.allocUnsafe(HEADER_BYTES + (isCopied ? parcel.length : 0));
  head.writeUInt32LE(parcel.length, 0);
  head.writeUInt32LE(tag, 4);
  if (isCopied) {
    head.set(parcel, HEADER_BYTES);
    socket.write(head, onSent);
    return;
  }
  socket.cork();
  socket.write(head);
  socket.write(parcel, onSent);
  socket.uncork();
}

/** Puts frames together from chunks of any size. */
export class FrameReader {
  maxParcelBytes: number;
  private readonly chunks: Buffer[] = [];
  /** How much of the first chunk has been used. */
  private used = 0;
  private readonly header = Buffer.alloc(HEADER_BYTES);
  /** Undefined while the header is being filled. */
  private parcel: Uint8Array | undefined;
  private filled = 0;

  constructor(maxParcelBytes: number) {
    this.maxParcelBytes = maxParcelBytes;
  }

  get isMidFrame(): boolean {
    return this.parcel !== undefined || this.filled > 0;
  }

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
  }

  /** The next frame, if all of it has come. Throws at the header of one that is too long. */
  next(): SocketFrame | undefined {
    if (!this.parcel) {
      if (!this.fill(this.header)) return undefined;
      const length = this.header.readUInt32LE(0);
      if (length > this.maxParcelBytes) {
        throw invalidArgument(`A frame claims ${length} bytes, and the limit is ${this.maxParcelBytes}`);
      }
      this.parcel = new Uint8Array(length);
    }
    const { parcel } = this;
    if (!this.fill(parcel)) return undefined;
    this.parcel = undefined;
    return { tag: this.header.readUInt32LE(4), parcel };
  }

  private fill(target: Uint8Array): boolean {
    while (this.filled < target.length) {
      const [chunk] = this.chunks;
      if (!chunk) return false;
      const count = chunk.copy(target, this.filled, this.used);
      this.filled += count;
      this.used += count;
      if (this.used < chunk.length) continue;
      this.chunks.shift();
      this.used = 0;
    }
    this.filled = 0;
    return true;
  }
}
