// `semanticSearch`: an exact scan of the vectors of some columns.
import { dotProduct, dotProductWithBytes, squaredDistance } from '../columns/distance';
import { StoredVector } from '../columns/vectors';
import { Bits, newBits } from '../index/bits';
import { List, scratchSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Metric, Node, Similarity, VectorScan } from '../plan/plan';
import { Run } from './run';

export function selectSimilar(run: Run, node: Node, within: Bits): Bits {
  const bits = newBits();
  // Scores are 32-bit, so a bound such as 0.1 is compared as the same 32-bit number.
  const low = <f32>node.low;
  const high = <f32>node.high;
  for (let i: u32 = 0; i < node.scans.length; i++) {
    const column = node.scans[i].column;
    const scores = scoresOf(run, node.scans[i]);
    for (let entry: u32 = 0; entry < column.docs.length; entry++) {
      const doc = column.docs[entry];
      if (!within.has(doc)) continue;
      const score = <f32>scoreOf(node.similarity, column.vectorAt(entry), column.isQuantized);
      if (!(score >= low && score <= high)) continue;
      scores[entry] = score;
      bits.add(doc);
    }
  }
  return bits;
}

function scoresOf(run: Run, scan: VectorScan): Slice<f32> {
  const known = run.vectorScores[scan.index];
  if (known) return known;
  const scores = scratchSlice<f32>(scan.column.docs.length);
  memory.fill(scores.addressOf(0), 0xff, scan.column.docs.length << 2);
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
    const scores = scoresOf(run, similarity.scans[i]);
    for (let entry = column.firstEntry(doc); entry < column.docs.length && column.docs[entry] === doc; entry++) {
      if (!isNaN(scores[entry])) values.push(scores[entry]);
    }
  }
}
