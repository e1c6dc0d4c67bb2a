import { create } from '../memory/heap';
import { lowerBoundNear } from '../memory/sorted';
import { Vec } from '../memory/vec';

/** One number per document, stored once for each run of equal ones. Most metadata is the same across a batch. */
@unmanaged
export class RunColumn {
  /** The first document of each run. Those before the first run have 0. */
  starts: Vec<u32>;
  values: Vec<f64>;
  private hint: u32;

  /** Documents are added in order. */
  @inline
  add(doc: u32, value: f64): void {
    const values = this.values;
    if (value !== (values.length ? values[values.length - 1] : 0)) {
      this.starts.push(doc);
      values.push(value);
    }
  }

  get(doc: u32): f64 {
    const starts = this.starts.items;
    const count = this.starts.length;
    if (count === 0) return 0;
    const hint = this.hint;
    const runs = inline.always(lowerBoundNear(starts, count, doc + 1, hint));
    this.hint = runs;
    return runs ? this.values[runs - 1] : 0;
  }
}

export function newRunColumn(): RunColumn {
  const column = create<RunColumn>();
  column.starts = create<Vec<u32>>();
  column.values = create<Vec<f64>>();
  return column;
}
