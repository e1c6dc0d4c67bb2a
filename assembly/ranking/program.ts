// Ranking expressions, as a stack machine over 64-bit floats. A list is its values followed by their number.
import { columns } from '../columns/values';
import { cos, log, pow, sin, tan } from '../host';
import { creationTimes, scores, UsageValue, usageOf } from '../index/documents';
import { List, newList, scratchRecord } from '../memory/arena';
import { pushChildSignals } from '../search/join';
import { query } from '../search/plan';
import { pushMatchedScores, Similarity } from '../search/similarity';
import { pushMatchedWeights, relevanceOf } from './relevance';

/** Mirrored in worker/core/exports.ts. Grouped by what they take from the stack. */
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
  stack: List<f64>;
  /** Whether it moves cursors, so that documents must come in ascending order. */
  readsPostings: bool;

  get isRelevance(): bool {
    return this.ops.length === 1 && this.ops[0] === Op.Relevance;
  }

  get isConstant(): bool {
    return this.ops.length === 1 && this.ops[0] === Op.Constant;
  }
}

export function newProgram(): Program {
  const program = scratchRecord<Program>();
  program.ops = newList<u32>();
  program.operands = newList<f64>();
  program.stack = newList<f64>();
  return program;
}

export function addOp(program: Program, op: Op, operand: f64): void {
  program.ops.push(op);
  program.operands.push(operand);
  if (op === Op.Relevance || op === Op.PropertyWeights) program.readsPostings = true;
  if (op === Op.PropertyWeights) query.readsFields = true;
}

function pop(stack: List<f64>): f64 {
  return stack[--stack.length];
}

/** NaN if any step is not finite. */
export function evaluate(program: Program, doc: u32): f64 {
  // A lone signal is always finite, and needs no stack.
  if (program.ops.length === 1) return signal(program.ops[0], program.operands[0], doc) + 0;
  const stack = program.stack;
  stack.length = 0;
  for (let i: u32 = 0; i < program.ops.length; i++) {
    const op = <Op>program.ops[i];
    const operand = program.operands[i];
    let result: f64;
    if (op <= Op.Relevance) result = signal(op, operand, doc);
    else if (op <= Op.ColumnValues) result = pushList(op, operand, doc, stack);
    else if (op <= Op.LastUsed) result = unary(op, pop(stack), doc);
    else if (op <= Op.Pow) result = binary(op, pop(stack), pop(stack));
    else if (op <= Op.Len) result = reduce(op, stack);
    else result = op === Op.OrDefault ? orDefault(stack) : filterByRange(stack);
    if (!isFinite(result)) return NaN;
    stack.push(result);
  }
  return stack[0] + 0;
}

function signal(op: Op, operand: f64, doc: u32): f64 {
  if (op === Op.Constant) return operand;
  if (op === Op.Relevance) return relevanceOf(doc);
  return (op === Op.DocumentScore ? scores : creationTimes).get(doc);
}

/** Like the other list operations, leaves the values on the stack and returns their number. */
function pushList(op: Op, operand: f64, doc: u32, stack: List<f64>): f64 {
  const start = stack.length;
  if (op === Op.PropertyWeights) pushMatchedWeights(doc, stack);
  else if (op === Op.ChildSignals) pushChildSignals(doc, stack);
  else if (op === Op.SemanticScores) pushMatchedScores(changetype<Similarity>(<usize>operand), doc, stack);
  else if (operand >= 0) {
    const column = columns[<u32>operand];
    for (let entry = column.firstEntry(doc); column.isEntryOf(entry, doc); entry++) stack.push(column.numberAt(entry));
  }
  return <f64>(stack.length - start);
}

function unary(op: Op, x: f64, doc: u32): f64 {
  if (op === Op.Negate) return -x;
  if (op === Op.Log) return log(x);
  if (op === Op.Sqrt) return sqrt(x);
  if (op === Op.Abs) return abs(x);
  if (op === Op.Sin) return sin(x);
  if (op === Op.Cos) return cos(x);
  if (op === Op.Tan) return tan(x);
  if (x === 1) return usageOf(doc, op === Op.UsageCount ? UsageValue.Count : UsageValue.LastUsed);
  if (x === 2) return usageOf(doc, op === Op.UsageCount ? UsageValue.SystemCount : UsageValue.SystemLastUsed);
  return x === 3 ? 0 : NaN;
}

function binary(op: Op, right: f64, left: f64): f64 {
  if (op === Op.Add) return left + right;
  if (op === Op.Subtract) return left - right;
  if (op === Op.Multiply) return left * right;
  if (op === Op.Divide) return left / right;
  return op === Op.LogBase ? log(right) / log(left) : pow(left, right);
}

function reduce(op: Op, stack: List<f64>): f64 {
  const count = <u32>pop(stack);
  stack.length -= count;
  if (op === Op.Len) return <f64>count;
  let result = op === Op.Max ? -Infinity : op === Op.Min ? Infinity : 0;
  for (let i = stack.length; i < stack.length + count; i++) {
    result = op === Op.Max ? max(result, stack[i]) : op === Op.Min ? min(result, stack[i]) : result + stack[i];
  }
  return op === Op.Avg ? result / <f64>count : result;
}

function orDefault(stack: List<f64>): f64 {
  const fallback = pop(stack);
  const count = pop(stack);
  if (count === 0) stack.push(fallback);
  return max(count, 1);
}

function filterByRange(stack: List<f64>): f64 {
  const high = pop(stack);
  const low = pop(stack);
  const count = <u32>pop(stack);
  const start = stack.length - count;
  stack.length = start;
  for (let i = start; i < start + count; i++) if (stack[i] >= low && stack[i] <= high) stack.push(stack[i]);
  return <f64>(stack.length - start);
}
