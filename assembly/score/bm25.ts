// AppSearch's BM25F, and bounds on it. A match adds `idf * saturation(frequency, lengthPenalty)`.
import { log } from '../abi/imports';
import { lengths, typeDocCounts, types, typeWordCounts } from '../index/documents';
import { scratchRecord, scratchSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { SkipEntry } from '../postings/format';

const K1: f64 = 1.2;
const B: f64 = 0.7;
export const MAX_SATURATION: f64 = K1 + 1;
const BASE_PENALTY: f64 = K1 * (1 - B);

/** The statistics of the live documents, for one run. */
@unmanaged
export class Bm25 {
  /** By type: what each word of a document's length adds to its penalty. */
  penaltyPerWord: Slice<f64>;
  leastPenaltyPerWord: f64;

  saturation(frequency: f64, doc: u32): f64 {
    const penalty = this.penaltyPerWord[types[doc]] * <f64>lengths[doc];
    return (frequency * MAX_SATURATION) / (frequency + BASE_PENALTY + penalty);
  }

  /** No document of the block saturates higher. */
  blockSaturation(entry: SkipEntry): f64 {
    const once = BASE_PENALTY + this.leastPenaltyPerWord * <f64>entry.minLength;
    const base = entry.maxFrequency === 0xffff ? 0 : BASE_PENALTY / <f64>entry.maxFrequency;
    const repeated = base + this.leastPenaltyPerWord * <f64>entry.minLengthPerOccurrence;
    return MAX_SATURATION / (1 + (repeated < once ? repeated : once));
  }
}

export function newBm25(): Bm25 {
  const bm25 = scratchRecord<Bm25>();
  bm25.penaltyPerWord = scratchSlice<f64>(typeDocCounts.length);
  let least: f64 = Infinity;
  for (let type: u32 = 0; type < typeDocCounts.length; type++) {
    const averageLength = typeWordCounts[type] / (typeDocCounts[type] + 1);
    bm25.penaltyPerWord[type] = (K1 * B) / averageLength;
    least = min(least, bm25.penaltyPerWord[type]);
  }
  // With only removed documents left, any finite bound will do.
  bm25.leastPenaltyPerWord = isFinite(least) ? least : 0;
  return bm25;
}

export function inverseFrequency(documentFrequency: u32, documentCount: u32): f64 {
  assert(documentFrequency <= documentCount, 'more documents have a word than there are');
  return log(1 + (<f64>documentCount - <f64>documentFrequency + 0.5) / (<f64>documentFrequency + 0.5));
}

/**
 * Writes a bit for each of `count` postings, rounded up to 16, whose saturation may reach `wanted`. The comparison is
 * multiplied out, so it needs no division. `docs` are valid up to `count`.
 */
export function markSaturating(
  docs: Slice<u32>,
  frequencies: Slice<u32>,
  count: u32,
  docLengths: Slice<u32>,
  perWord: f32,
  wanted: f32,
  marks: Slice<u16>,
): void {
  const gain = f32x4.splat(<f32>MAX_SATURATION - wanted);
  const base = f32x4.splat(<f32>BASE_PENALTY * wanted);
  const slope = f32x4.splat(perWord * wanted);
  const last = count - 1;
  for (let group: u32 = 0; group < count; group += 16) {
    let bits = 0;
    for (let i = group; i < group + 16; i += 4) {
      let four = v128.load32_zero(docLengths.addressOf(docs[min(i, last)]));
      four = v128.load32_lane(docLengths.addressOf(docs[min(i + 1, last)]), four, 1);
      four = v128.load32_lane(docLengths.addressOf(docs[min(i + 2, last)]), four, 2);
      four = v128.load32_lane(docLengths.addressOf(docs[min(i + 3, last)]), four, 3);
      const have = f32x4.mul(f32x4.convert_i32x4_s(v128.load(frequencies.addressOf(i))), gain);
      const need = f32x4.add(base, f32x4.mul(f32x4.convert_i32x4_s(four), slope));
      bits |= i32x4.bitmask(f32x4.ge(have, need)) << (i - group);
    }
    marks[group >> 4] = <u16>bits;
  }
}
