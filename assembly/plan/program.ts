// A ranking expression, as instructions for the stack machine of match/machine.ts.
import { List } from '../memory/arena';

/** Grouped by what they take from the stack. */
export const enum Op {
  Constant,
  DocumentScore,
  CreationTime,
  Relevance,

  PropertyWeights,
  ChildSignals,
  SemanticScores,
  ColumnValues,

  Negate,
  Log,
  Sqrt,
  Abs,
  Sin,
  Cos,
  Tan,
  UsageCount,
  LastUsed,

  Add,
  Subtract,
  Multiply,
  Divide,
  LogBase,
  Pow,

  Max,
  Min,
  Sum,
  Avg,
  Len,

  /** list, number → the list, or that number alone if it is empty */
  OrDefault,
  /** list, low, high → list */
  FilterByRange,
}

@unmanaged
export class Program {
  ops: List<u32>;
  /** For each op: a constant, a column or the address of a similarity. */
  operands: List<f64>;
  /** Whether it moves cursors, so that documents must come in ascending order. */
  readsPostings: bool;

  get isRelevance(): bool {
    return this.ops.length === 1 && this.ops[0] === Op.Relevance;
  }

  get isConstant(): bool {
    return this.ops.length === 1 && this.ops[0] === Op.Constant;
  }
}
