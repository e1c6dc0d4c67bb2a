// The embeddings of one property of one type that share a model and a dimension.
import { create } from '../memory/heap';
import { lowerBoundNear } from '../memory/sorted';
import { Vec } from '../memory/vec';

/** Vectors are kept in pages of about this size, so that a growing column never copies what it holds. */
export const VECTOR_PAGE_BYTES: u32 = 1 << 20;

/** Persisted: 16 bytes, and then the components, padded with zeros to a multiple of 16 of them. */
@unmanaged
export class StoredVector {
  /** Of the components as they are stored. */
  squaredNorm: f64;
  /** Where quantized, a component is `offset + scale * byte`. */
  offset: f32;
  scale: f32;

  @inline
  get components(): usize {
    return changetype<usize>(this) + offsetof<StoredVector>();
  }
}

export function paddedDimension(dimension: u32): u32 {
  return (dimension + 15) & ~15;
}

@unmanaged
export class VectorColumn {
  dimension: u32;
  isQuantized: bool;
  vectorBytes: u32;
  vectorsPerPage: u32;
  /** Ascending, with a document repeated for each of its vectors. */
  docs: Vec<u32>;
  pages: Vec<Vec<u8>>;
  private hint: u32;

  @inline
  vectorAt(entry: u32): StoredVector {
    const page = entry / this.vectorsPerPage;
    return changetype<StoredVector>(this.pages[page].data + (entry - page * this.vectorsPerPage) * this.vectorBytes);
  }

  firstEntry(doc: u32): u32 {
    this.hint = lowerBoundNear(this.docs.items, this.docs.length, doc, this.hint);
    return this.hint;
  }
}

export const vectorColumns = create<Vec<VectorColumn>>();

export function newVectorColumn(dimension: u32, isQuantized: bool): u32 {
  const column = create<VectorColumn>();
  column.dimension = dimension;
  column.isQuantized = isQuantized;
  column.vectorBytes = <u32>offsetof<StoredVector>() + paddedDimension(dimension) * (isQuantized ? 1 : 4);
  column.vectorsPerPage = max<u32>(1, VECTOR_PAGE_BYTES / column.vectorBytes);
  column.docs = create<Vec<u32>>();
  column.pages = create<Vec<Vec<u8>>>();
  vectorColumns.push(column);
  return vectorColumns.length - 1;
}

export function addVector(columnId: u32, doc: u32, floats: usize): void {
  const column = vectorColumns[columnId];
  const entry = column.docs.length;
  if (entry % column.vectorsPerPage === 0) {
    column.pages.push(create<Vec<u8>>());
    // The first page grows as it fills, since most columns stay small.
    if (entry > 0) column.pages[column.pages.length - 1].setCapacity(column.vectorsPerPage * column.vectorBytes);
  }
  const page = column.pages[column.pages.length - 1];
  page.padTo(page.length + column.vectorBytes);
  column.docs.push(doc);
  const vector = column.vectorAt(entry);
  if (column.isQuantized) {
    quantize(floats, column.dimension, vector);
  } else {
    memory.copy(vector.components, floats, column.dimension << 2);
    vector.squaredNorm = squaredNormOf(floats, column.dimension);
  }
}

export function squaredNormOf(floats: usize, dimension: u32): f64 {
  let sum: f64 = 0;
  for (let i: u32 = 0; i < dimension; i++) {
    const component = <f64>load<f32>(floats + (i << 2));
    sum += component * component;
  }
  return sum;
}

function quantize(floats: usize, dimension: u32, vector: StoredVector): void {
  let low = f32.MAX_VALUE;
  let high = -f32.MAX_VALUE;
  for (let i: u32 = 0; i < dimension; i++) {
    low = min(low, load<f32>(floats + (i << 2)));
    high = max(high, load<f32>(floats + (i << 2)));
  }
  const scale = (<f64>high - <f64>low) / 255;
  vector.offset = low;
  vector.scale = <f32>scale;
  for (let i: u32 = 0; i < dimension; i++) {
    const code = scale > 0 ? nearest((<f64>load<f32>(floats + (i << 2)) - low) / scale) : 0;
    const stored = <f64>low + <f64>vector.scale * code;
    store<u8>(vector.components + i, <u8>code);
    vector.squaredNorm += stored * stored;
  }
}
