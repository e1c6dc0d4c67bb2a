// Text as one-byte codes, each of which stands for a symbol of one to eight bytes. With the table at hand, any stretch
// of codes expands by itself, so reading one document touches no other. The idea is that of FSST.

/** Persisted. Codes from this one on stand for no symbol. */
export const MAX_SYMBOLS: u32 = 254;
/** Persisted. The byte after it stands for itself. */
export const ESCAPE: u32 = 255;

export const TABLE_BYTES: u32 = 2304;
const LENGTHS_AT: u32 = 2048;

/** Persisted in the image: 256 symbols of eight bytes, and then their lengths. */
@unmanaged
export class SymbolTable {
  /** With zeros above its bytes. */
  @inline
  symbol(code: u32): u64 {
    return load<u64>(changetype<usize>(this) + (code << 3));
  }

  @inline
  lengthOf(code: u32): u32 {
    return load<u8>(changetype<usize>(this) + code, LENGTHS_AT);
  }

  set(code: u32, symbol: u64, length: u32): void {
    store<u64>(changetype<usize>(this) + (code << 3), symbol & maskOf(length));
    store<u8>(changetype<usize>(this) + code, length, LENGTHS_AT);
  }

  /** Makes every code stand for a zero, so that even damaged codes move on. */
  clear(): void {
    memory.fill(changetype<usize>(this), 0, LENGTHS_AT);
    memory.fill(changetype<usize>(this) + LENGTHS_AT, 1, 256);
  }

  /** Writes it as a block holds it: each symbol after its length. Returns the end. */
  write(target: usize): usize {
    for (let code: u32 = 0; code < MAX_SYMBOLS; code++) {
      store<u8>(target, this.lengthOf(code));
      store<u64>(target, this.symbol(code), 1);
      target += 1 + this.lengthOf(code);
    }
    return target;
  }

  /** Returns the end of what it read. */
  read(source: usize): usize {
    this.clear();
    for (let code: u32 = 0; code < MAX_SYMBOLS; code++) {
      this.set(code, load<u64>(source, 1), ((load<u8>(source) - 1) & 7) + 1);
      source += 1 + this.lengthOf(code);
    }
    return source;
  }
}

/** Of the first one to eight bytes of a word. */
export function maskOf(length: u32): u64 {
  return u64.MAX_VALUE >> <u64>(64 - (length << 3));
}

/**
 * Expands codes until `target` has reached `end`, which it may pass by 8 bytes. Returns the end of the codes that it
 * used: at most two for a byte, whatever they are.
 */
export function expand(table: SymbolTable, source: usize, target: usize, end: usize): usize {
  while (target < end) {
    const escapes = i8x16.bitmask(i8x16.eq(v128.load64_zero(source), i8x16.splat(-1)));
    if (escapes === 0 && end - target >= 64) {
      target = inline.always(expandFour(table, source, target));
      target = inline.always(expandFour(table, source + 4, target));
      source += 8;
      continue;
    }
    for (const limit = source + ctz(escapes | 256); source < limit; source++) {
      target = inline.always(expandOne(table, load<u8>(source), target));
      if (target >= end) return source + 1;
    }
    if (escapes === 0) continue;
    store<u8>(target++, load<u8>(source, 1));
    source += 2;
  }
  return source;
}

function expandFour(table: SymbolTable, source: usize, target: usize): usize {
  target = inline.always(expandOne(table, load<u8>(source), target));
  target = inline.always(expandOne(table, load<u8>(source, 1), target));
  target = inline.always(expandOne(table, load<u8>(source, 2), target));
  return inline.always(expandOne(table, load<u8>(source, 3), target));
}

function expandOne(table: SymbolTable, code: u32, target: usize): usize {
  store<u64>(target, table.symbol(code));
  return target + table.lengthOf(code);
}
