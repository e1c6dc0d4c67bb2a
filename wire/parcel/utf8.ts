const encoder = new TextEncoder();

/** Before Safari 18.5 a decoder throws once it has read 2 GiB in all, so none is kept for that long. */
const BYTES_PER_DECODER = 1 << 29;
const newDecoder = (): TextDecoder => new TextDecoder('utf-8', { ignoreBOM: true });
let decoder = newDecoder();
let decodedBytes = 0;

/** Below these lengths a loop beats the fixed cost of calling the native codec. */
const SHORT_TO_WRITE = 96;
const SHORT_TO_READ = 12;

/** Needs room for three bytes per UTF-16 unit. Returns the number written. */
export function writeUtf8(text: string, bytes: Uint8Array, at: number): number {
  const { length } = text;
  if (length <= SHORT_TO_WRITE) {
    let i = 0;
    for (; i < length; i++) {
      const unit = text.charCodeAt(i);
      if (unit >= 0x80) break;
      bytes[at + i] = unit;
    }
    if (i === length) return length;
  }
  // `subarray` takes twice as long.
  const room = Math.min(length * 3, bytes.length - at);
  return encoder.encodeInto(text, new Uint8Array(bytes.buffer, bytes.byteOffset + at, room)).written;
}

/** One array of character codes for each short length, so that a string is made in one step. */
const codesByLength: number[][] = Array.from({ length: SHORT_TO_READ + 1 }, (_, length) => new Array(length).fill(0));

export function readUtf8(bytes: Uint8Array, at: number, length: number): string {
  if (length <= SHORT_TO_READ) {
    const codes = codesByLength[length];
    let seen = 0;
    for (let i = 0; i < length; i++) {
      codes[i] = bytes[at + i];
      seen |= codes[i];
    }
    if (seen < 0x80) return String.fromCharCode.apply(null, codes);
  }
  decodedBytes += length;
  if (decodedBytes > BYTES_PER_DECODER) {
    decoder = newDecoder();
    decodedBytes = length;
  }
  return decoder.decode(bytes.subarray(at, at + length));
}

export function toUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

const LONE_SURROGATE = /\p{Surrogate}/u;

/** UTF-8 turns every lone surrogate into U+FFFD, so two names that have one could collide. */
export function hasLoneSurrogate(text: string): boolean {
  return LONE_SURROGATE.test(text);
}
