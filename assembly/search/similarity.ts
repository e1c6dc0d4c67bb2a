// `semanticSearch`: an exact scan of the vectors of some columns.
import { dotProduct, dotProductWithBytes, squaredDistance } from '../columns/distance';
import { paddedDimension, StoredVector, squaredNormOf, VectorColumn, vectorColumns } from '../columns/vectors';
import { List, newList, scratchRecord, scratchSlice, zeroedSlice } from '../memory/arena';
import { Slice } from '../memory/vec';
import { Bits, newBits } from './bits';
import { Node, NodeKind, newNode } from './plan';

export const enum Metric {
  Cosine,
  DotProduct,
  Euclidean,
}

@unmanaged
export class ColumnScores {
  column: VectorColumn;
  /** By entry. NaN where the vector has not matched. */
  scores: Slice<f32>;
}

/** One query vector under one metric, and what it has matched. */
@unmanaged
export class Similarity {
  metric: Metric;
  components: usize;
  paddedCount: u32;
  squaredNorm: f64;
  componentSum: f64;
  columns: List<ColumnScores>;
}

export function newSimilarity(floats: usize, dimension: u32, metric: Metric): Similarity {
  const similarity = scratchRecord<Similarity>();
  const components = zeroedSlice<f32>(paddedDimension(dimension));
  memory.copy(components.addressOf(0), floats, dimension << 2);
  similarity.metric = metric;
  similarity.components = components.addressOf(0);
  similarity.paddedCount = paddedDimension(dimension);
  similarity.squaredNorm = squaredNormOf(floats, dimension);
  for (let i: u32 = 0; i < dimension; i++) similarity.componentSum += components[i];
  similarity.columns = newList<ColumnScores>();
  return similarity;
}

export function semanticNode(similarity: Similarity, low: f64, high: f64, isConjunct: bool): Node {
  const node = newNode(NodeKind.Semantic);
  node.similarity = similarity;
  node.vectorColumns = newList<ColumnScores>();
  node.low = low;
  node.high = high;
  node.isConjunct = isConjunct;
  return node;
}

export function searchVectorColumn(node: Node, columnId: u32): void {
  const column = vectorColumns[columnId];
  const known = node.similarity.columns;
  let index: u32 = 0;
  while (index < known.length && known[index].column !== column) index++;
  if (index === known.length) {
    const added = scratchRecord<ColumnScores>();
    added.column = column;
    added.scores = scratchSlice<f32>(column.docs.length);
    memory.fill(added.scores.addressOf(0), 0xff, column.docs.length << 2);
    known.push(added);
  }
  node.vectorColumns.push(known[index]);
}

export function selectSimilar(node: Node, within: Bits): Bits {
  const bits = newBits();
  // Scores are 32-bit, so a bound such as 0.1 is compared as the same 32-bit number.
  const low = <f32>node.low;
  const high = <f32>node.high;
  for (let i: u32 = 0; i < node.vectorColumns.length; i++) {
    const column = node.vectorColumns[i].column;
    const scores = node.vectorColumns[i].scores;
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

export function pushMatchedScores(similarity: Similarity, doc: u32, values: List<f64>): void {
  for (let i: u32 = 0; i < similarity.columns.length; i++) {
    const column = similarity.columns[i].column;
    const scores = similarity.columns[i].scores;
    for (let entry = column.firstEntry(doc); entry < column.docs.length && column.docs[entry] === doc; entry++) {
      if (!isNaN(scores[entry])) values.push(scores[entry]);
    }
  }
}
