// `semanticSearch`: an exact scan of the vectors of some columns.
import { dotProduct, dotProductWithBytes, squaredDistance } from '../columns/distance';
import { StoredVector } from '../columns/vectors';
import { Bits, newBits } from '../index/bits';
import { List, scratchSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Metric, Node, Similarity, VectorScan } from '../plan/plan';
import { Run } from './run';

/**
 * The scores of a plan's first few similarities are kept. A query may have hundreds, so the others keep one bit for each
 * vector that matched, and measure again if a ranking asks.
 */
const SCANS_WITH_SCORES: u32 = 8;

function keepsScores(similarity: Similarity): bool {
  return similarity.scans[0].index < SCANS_WITH_SCORES;
}

export function selectSimilar(run: Run, node: Node, within: Bits): Bits {
  const bits = newBits();
  // Scores are 32-bit, so a bound such as 0.1 is compared as the same 32-bit number.
  const low = <f32>node.low;
  const high = <f32>node.high;
  for (let i: u32 = 0; i < node.scans.length; i++) {
    const column = node.scans[i].column;
    const scores = scoresOf(run, node.similarity, node.scans[i]);
    const isKept = keepsScores(node.similarity);
    const misses = changetype<Slice<u32>>(scores);
    for (let entry: u32 = 0; entry < column.docs.length; entry++) {
      const doc = column.docs[entry];
      if (!within.has(doc)) continue;
      const score = <f32>scoreOf(node.similarity, column.vectorAt(entry), column.isQuantized);
      if (!(score >= low && score <= high)) continue;
      if (isKept) scores[entry] = score;
      else misses[entry >> 5] = misses[entry >> 5] & ~(1 << entry);
      bits.add(doc);
    }
  }
  return bits;
}

/** By entry: NaN, or without `keepsScores` a set bit, unless it has matched. */
function scoresOf(run: Run, similarity: Similarity, scan: VectorScan): Slice<f32> {
  const known = run.vectorScores[scan.index];
  if (known) return known;
  const count = keepsScores(similarity) ? scan.column.docs.length : (scan.column.docs.length >> 5) + 1;
  const scores = scratchSlice<f32>(count);
  memory.fill(scores.addressOf(0), 0xff, count << 2);
  run.vectorScores[scan.index] = scores;
  return scores;
}

function scoreOf(similarity: Similarity, vector: StoredVector, isQuantized: bool): f64 {
  const wanted = similarity.components;
  const count = similarity.paddedCount;
  if (similarity.metric === Metric.Euclidean && !isQuantized)
    return sqrt(squaredDistance(wanted, vector.components, count));
  const dot = isQuantized
    ? <f64>vector.offset * similarity.componentSum +
      <f64>vector.scale * dotProductWithBytes(wanted, vector.components, count)
    : dotProduct(wanted, vector.components, count);
  if (similarity.metric === Metric.DotProduct) return dot;
  if (similarity.metric === Metric.Euclidean)
    return sqrt(max<f64>(0, similarity.squaredNorm + vector.squaredNorm - 2 * dot));
  const norms = sqrt(similarity.squaredNorm * vector.squaredNorm);
  return norms > 0 ? max<f64>(-1, min<f64>(1, dot / norms)) : 0;
}

export function pushMatchedScores(run: Run, similarity: Similarity, doc: u32, values: List<f64>): void {
  for (let i: u32 = 0; i < similarity.scans.length; i++) {
    const column = similarity.scans[i].column;
    const scores = scoresOf(run, similarity, similarity.scans[i]);
    for (let entry = column.firstEntry(doc); entry < column.docs.length && column.docs[entry] === doc; entry++) {
      if (keepsScores(similarity)) {
        if (!isNaN(scores[entry])) values.push(scores[entry]);
      } else if (!((changetype<Slice<u32>>(scores)[entry >> 5] >> entry) & 1)) {
        values.push(<f32>scoreOf(similarity, column.vectorAt(entry), column.isQuantized));
      }
    }
  }
}
