// Decodes LZMA with its usual properties: three bits of context for a literal, and two of position for the rest.
// It is not part of the core, but unpacks it in a browser (abi/unpacker.ts). The libraries' decoders are several times as
// large, and as JavaScript that runs only once they are slow.

// Where each table of probabilities starts.
const IS_MATCH: u32 = 0;
const IS_REPEAT: u32 = 48;
const REPEAT_AGES: u32 = 60;
const IS_LONG: u32 = 96;
const LOW_DISTANCE_BITS: u32 = 144;
const DISTANCE_SLOTS: u32 = 160;
const NEAR_DISTANCES: u32 = 416;
const MATCH_LENGTHS: u32 = 1024;
const REPEAT_LENGTHS: u32 = 1536;
const LITERALS: u32 = 2048;
const LITERAL_TABLE_SIZE: u32 = 768;
const CONTEXT_COUNT: u32 = LITERALS + 8 * LITERAL_TABLE_SIZE;

/** Each context's chance of a zero, in 2048ths, less a half. So all zeros is where they start. */
const chances = memory.data(2 * CONTEXT_COUNT, 2);
const HALF: u32 = 1024;
/** The last four, newest first. */
const distances = memory.data(16, 4);

let input: usize = 0;
let range: u32 = u32.MAX_VALUE;
let code: u32 = 0;

/** Once for each instance. `source` is the stream without its header. */
export function decodeLzma(source: usize, target: usize, length: u32): void {
  code = bswap(load<u32>(source, 1));
  input = source + 5;
  // Below 7 the last symbol was a literal. The state also tells what came before that.
  for (let at: u32 = 0, state: u32 = 0; at < length; ) {
    const phase = at & 3;
    const followsMatch = state >= 7;
    if (!readBit(IS_MATCH + 4 * state + phase)) {
      const table = LITERALS + LITERAL_TABLE_SIZE * (at ? <u32>load<u8>(target + at - 1) >> 5 : 0);
      store<u8>(target + at, readLiteral(table, load<u8>(target + at - load<u32>(distances) - 1), followsMatch));
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      at++;
      continue;
    }
    let count: u32 = 1;
    let age: u32 = 0;
    if (readBit(IS_REPEAT + state)) {
      while (age < 3 && readBit(REPEAT_AGES + 3 * state + age)) age++;
      if (age > 0 || readBit(IS_LONG + 4 * state + phase)) count = readLength(REPEAT_LENGTHS, phase);
      state = followsMatch ? 11 : 8 + <u32>(count === 1);
    } else {
      count = readLength(MATCH_LENGTHS, phase);
      age = 3;
      store<u32>(distances + 4 * age, readDistance(count));
      state = followsMatch ? 10 : 7;
    }
    const distance = load<u32>(distances + 4 * age);
    for (; age > 0; age--) store<u32>(distances + 4 * age, load<u32>(distances + 4 * age - 4));
    store<u32>(distances, distance);
    for (; count > 0; count--, at++) store<u8>(target + at, load<u8>(target + at - distance - 1));
  }
}

/** The bit is one if the code lies at or above `bound`. */
function narrow(bound: u32, upperRange: u32): u32 {
  const bit = <u32>(code >= bound);
  code -= bound & (0 - bit);
  range = select(upperRange, bound, bit);
  if (range >> 24 === 0) {
    range <<= 8;
    code = (code << 8) | load<u8>(input++);
  }
  return bit;
}

function readBit(context: u32): u32 {
  const chance = <u32>load<i16>(chances + 2 * context) + HALF;
  const bound = (range >> 11) * chance;
  const bit = narrow(bound, range - bound);
  store<i16>(chances + 2 * context, select(chance - (chance >> 5), chance + ((2 * HALF - chance) >> 5), bit) - HALF);
  return bit;
}

function readTree(table: u32, width: u32): u32 {
  let node: u32 = 1;
  while (node >> width === 0) node = 2 * node + readBit(table + node);
  return node - (1 << width);
}

function readReversedTree(table: u32, width: u32): u32 {
  let value: u32 = 0;
  for (let i: u32 = 0, tree = readTree(table, width); i < width; i++, tree >>= 1) value = 2 * value + (tree & 1);
  return value;
}

function readLength(table: u32, phase: u32): u32 {
  if (!readBit(table)) return 2 + readTree(table + 8 + 8 * phase, 3);
  return readBit(table + 1) ? 18 + readTree(table + 256, 8) : 10 + readTree(table + 40 + 8 * phase, 3);
}

function readDistance(count: u32): u32 {
  const slot = readTree(DISTANCE_SLOTS + 64 * min<u32>(count - 2, 3), 6);
  if (slot < 4) return slot;
  const width = (slot >> 1) - 1;
  let high = 2 | (slot & 1);
  if (slot < 14) return (high << width) + readReversedTree(NEAR_DISTANCES + (high << width), width);
  for (let i: u32 = 4; i < width; i++) high = 2 * high + narrow(range >> 1, range >> 1);
  return 16 * high + readReversedTree(LOW_DISTANCE_BITS, 4);
}

/** After a match, the byte that would have continued it is a context for as long as the literal agrees with it. */
function readLiteral(table: u32, expected: u32, agrees: bool): u32 {
  let node: u32 = 1;
  for (; node < 256; expected <<= 1) {
    const expectedBit = (expected >> 7) & 1;
    const bit = readBit(table + node + (agrees ? 256 << expectedBit : 0));
    agrees = agrees && bit === expectedBit;
    node = 2 * node + bit;
  }
  return node;
}
