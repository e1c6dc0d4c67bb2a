// Distances in well-formed UTF-8: in code points, and in the UTF-16 units that JavaScript counts.
import { decode, isContinuation } from './utf8';

const STRIDE: u32 = 16;

/** A bit for each of sixteen bytes that starts a code point. */
function startsAt(address: usize): u32 {
  return i8x16.bitmask(i8x16.gt_s(v128.load(address), i8x16.splat(<i8>0xbf)));
}

@unmanaged
export class Ruler {
  private text: usize;
  private byteLength: u32;
  /** The offset that was converted last, and what it came to. */
  private byteOffset: u32;
  private unitOffset: u32;

  reset(text: usize, byteLength: u32): void {
    this.text = text;
    this.byteLength = byteLength;
    this.byteOffset = 0;
    this.unitOffset = 0;
  }

  /** It costs the distance from the offset that was converted last. */
  unitOffsetOf(byteOffset: u32): u32 {
    if (byteOffset >= this.byteOffset) this.unitOffset += this.count(this.byteOffset, byteOffset, true);
    else this.unitOffset -= this.count(byteOffset, this.byteOffset, true);
    this.byteOffset = byteOffset;
    return this.unitOffset;
  }

  codePointsBetween(from: u32, to: u32): u32 {
    return this.count(from, to, false);
  }

  /** The offset that lies `distance` code points after `at`, or before it, and within the text. */
  step(at: u32, distance: i32): u32 {
    // No code point is shorter than a byte.
    if (distance >= 0 ? <u32>distance >= this.byteLength - at : <u32>-distance >= at)
      return distance >= 0 ? this.byteLength : 0;
    for (; distance > <i32>STRIDE && at + STRIDE < this.byteLength; at += STRIDE) {
      distance -= popcnt(startsAt(this.text + at + 1));
    }
    for (; -distance > <i32>STRIDE && at >= STRIDE; at -= STRIDE) distance += popcnt(startsAt(this.text + at - STRIDE));
    for (; distance > 0 && at < this.byteLength; distance--) {
      do at++;
      while (at < this.byteLength && isContinuation(load<u8>(this.text + at)));
    }
    for (; distance < 0 && at > 0; distance++) {
      do at--;
      while (at > 0 && isContinuation(load<u8>(this.text + at)));
    }
    return at;
  }

  /** What `\s` matches in JavaScript. */
  isSpaceAt(at: u32): bool {
    const byte = <u32>load<u8>(this.text + at);
    if (byte < 0x80) return byte === 0x20 || byte - 9 <= 4;
    const code = decode(this.text + at, this.byteLength - at) >> 3;
    if (code - 0x2000 <= 10 || code - 0x2028 <= 1) return true;
    return code === 0xa0 || code === 0x1680 || code === 0x202f || code === 0x205f || code === 0x3000 || code === 0xfeff;
  }

  private count(from: u32, to: u32, countsPairsTwice: bool): u32 {
    let count: u32 = 0;
    for (let at = from; at < to; at += STRIDE) {
      const within = (1 << min(to - at, STRIDE)) - 1;
      const pairs = i8x16.bitmask(i8x16.ge_u(v128.load(this.text + at), i8x16.splat(<i8>0xf0)));
      count += popcnt(startsAt(this.text + at) & within) + (countsPairsTwice ? popcnt(pairs & within) : 0);
    }
    return count;
  }
}
