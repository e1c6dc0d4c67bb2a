// Finds a long symbol at the start of some text, with two look-ups and no branch.
import { ESCAPE, MAX_SYMBOLS, maskOf, SymbolTable } from './symbols';

const LONG_SLOT_BITS: u32 = 11;
const LONG_SYMBOLS_AT: u32 = 131072;
const LONG_MASKS_AT: u32 = LONG_SYMBOLS_AT + (8 << LONG_SLOT_BITS);
const LONG_MATCHES_AT: u32 = LONG_MASKS_AT + (8 << LONG_SLOT_BITS);
export const MATCHER_BYTES: u32 = LONG_MATCHES_AT + (8 << LONG_SLOT_BITS);

/** A match has a code in its lowest byte, then the number of bytes to write, and on top the number that it stands for. */
function matchOf(code: u32, length: u32): u32 {
  return (length << 12) | ((code === ESCAPE ? 2 : 1) << 8) | code;
}

export function matchedLength(match: u32): u32 {
  return match >> 12;
}

function writtenLength(match: u32): u32 {
  return (match >> 8) & 3;
}

/** Text that is being encoded. The codes take at most twice its room, and the last may stand for 7 bytes past it. */
@unmanaged
export class Lane {
  source: usize;
  end: usize;
  target: usize;
  // For the caller.
  stretchEnd: usize;
  stretch: u32;
}

/** The match for each first two bytes, and one longer symbol for each hash of the first three. */
@unmanaged
export class Matcher {
  /** Of the symbols that share a slot, the first is kept. */
  fill(table: SymbolTable): void {
    const pairs = changetype<usize>(this);
    for (let byte: u32 = 0; byte < 256; byte++) store<u16>(pairs + (byte << 1), matchOf(ESCAPE, 1));
    for (let code: u32 = 0; code < MAX_SYMBOLS; code++) {
      if (table.lengthOf(code) === 1) store<u16>(pairs + ((<u32>table.symbol(code)) << 1), matchOf(code, 1));
    }
    for (let size: u32 = 512; size < LONG_SYMBOLS_AT; size <<= 1) memory.copy(pairs + size, pairs, size);
    this.clearLong();
    for (let code: u32 = 0; code < MAX_SYMBOLS; code++) {
      const length = table.lengthOf(code);
      if (length === 2) store<u16>(pairs + ((<u32>table.symbol(code)) << 1), matchOf(code, 2));
      else if (length > 2) this.addLong(code, table.symbol(code), length);
    }
  }

  /** An empty slot has a symbol that its mask cannot leave. */
  clearLong(): void {
    memory.fill(changetype<usize>(this) + LONG_SYMBOLS_AT, 1, LONG_MASKS_AT - LONG_SYMBOLS_AT);
    memory.fill(changetype<usize>(this) + LONG_MASKS_AT, 0, LONG_MATCHES_AT - LONG_MASKS_AT);
  }

  /** Returns whether its slot was free. */
  addLong(code: u32, symbol: u64, length: u32): bool {
    const slot = this.slotOf(symbol);
    if (load<u64>(slot, LONG_MASKS_AT)) return false;
    store<u64>(slot, symbol, LONG_SYMBOLS_AT);
    store<u64>(slot, maskOf(length), LONG_MASKS_AT);
    store<u32>(slot, matchOf(code, length), LONG_MATCHES_AT);
    return true;
  }

  /** `word` is the next eight bytes. */
  @inline
  match(word: u64): u32 {
    const slot = this.slotOf(word);
    const short = <u32>load<u16>(changetype<usize>(this) + ((<u32>word & 0xffff) << 1));
    const isLong = (word & load<u64>(slot, LONG_MASKS_AT)) === load<u64>(slot, LONG_SYMBOLS_AT);
    return select<u32>(load<u32>(slot, LONG_MATCHES_AT), short, isLong);
  }

  /**
   * Encodes until one of the lanes ends. Each match waits for the one before it, so three lanes take little longer
   * than one. A lane may be given more than once.
   */
  encode(a: Lane, b: Lane, c: Lane): void {
    let fromA = a.source;
    let fromB = b.source;
    let fromC = c.source;
    let toA = a.target;
    let toB = b.target;
    let toC = c.target;
    while (fromA < a.end && fromB < b.end && fromC < c.end) {
      const matchA = this.emit(fromA, toA);
      fromA += matchedLength(matchA);
      toA += writtenLength(matchA);
      const matchB = this.emit(fromB, toB);
      fromB += matchedLength(matchB);
      toB += writtenLength(matchB);
      const matchC = this.emit(fromC, toC);
      fromC += matchedLength(matchC);
      toC += writtenLength(matchC);
    }
    a.source = fromA;
    b.source = fromB;
    c.source = fromC;
    a.target = toA;
    b.target = toB;
    c.target = toC;
  }

  /** Writes the code, and after it the byte that an escape needs. */
  @inline
  private emit(source: usize, target: usize): u32 {
    const word = load<u64>(source);
    const match = this.match(word);
    store<u8>(target, match);
    store<u8>(target, <u32>word, 1);
    return match;
  }

  @inline
  private slotOf(word: u64): usize {
    return changetype<usize>(this) + (((<u32>word * 0x3779b100) >> (32 - LONG_SLOT_BITS)) << 3);
  }
}
