// Ranking expressions, as a stack machine over 64-bit floats. A list is its values followed by their number.
import { cos, log, pow, sin, tan } from '../abi/imports';
import { columns } from '../columns/values';
import { creationTimes, scores, UsageValue, usageOf } from '../index/documents';
import { List } from '../memory/arena';
import { Op, Program } from '../plan/program';

/**
 * NaN if any step is not finite. `query` gives what depends on more than the document: it has the two methods of
 * `NoQuery`.
 */
export function evaluate<Query>(program: Program, doc: u32, stack: List<f64>, query: Query): f64 {
  // A lone signal is always finite, and needs no stack.
  if (program.ops.length === 1) return signal(program.ops[0], program.operands[0], doc, query) + 0;
  stack.length = 0;
  for (let i: u32 = 0; i < program.ops.length; i++) {
    const op = <Op>program.ops[i];
    const operand = program.operands[i];
    let result: f64;
    if (op <= Op.Relevance) result = signal(op, operand, doc, query);
    else if (op <= Op.ColumnValues) result = pushList(op, operand, doc, stack, query);
    else if (op <= Op.LastUsed) result = unary(op, stack.pop(), doc);
    else if (op <= Op.Pow) result = binary(op, stack.pop(), stack.pop());
    else if (op <= Op.Len) result = reduce(op, stack);
    else result = op === Op.OrDefault ? orDefault(stack) : filterByRange(stack);
    if (!isFinite(result)) return NaN;
    stack.push(result);
  }
  assert(stack.length === 1, 'an expression leaves one value');
  return stack[0] + 0;
}

/** For an expression inside a query, where the worker allows none of these. */
@unmanaged
export class NoQuery {
  relevanceOf(_doc: u32): f64 {
    return unreachable();
  }

  pushValues(_op: Op, _operand: f64, _doc: u32, _values: List<f64>): void {
    unreachable();
  }
}

function signal<Query>(op: Op, operand: f64, doc: u32, query: Query): f64 {
  if (op === Op.Constant) return operand;
  if (op === Op.Relevance) return query.relevanceOf(doc);
  return (op === Op.DocumentScore ? scores : creationTimes).get(doc);
}

/** Like the other list operations, leaves the values on the stack and returns their number. */
function pushList<Query>(op: Op, operand: f64, doc: u32, stack: List<f64>, query: Query): f64 {
  const start = stack.length;
  if (op !== Op.ColumnValues) query.pushValues(op, operand, doc, stack);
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
  const count = <u32>stack.pop();
  stack.length -= count;
  if (op === Op.Len) return <f64>count;
  let result = op === Op.Max ? -Infinity : op === Op.Min ? Infinity : 0;
  for (let i = stack.length; i < stack.length + count; i++) {
    result =
      op === Op.Max
        ? max(result, stack.items[i])
        : op === Op.Min
          ? min(result, stack.items[i])
          : result + stack.items[i];
  }
  return op === Op.Avg ? result / <f64>count : result;
}

function orDefault(stack: List<f64>): f64 {
  const fallback = stack.pop();
  const count = stack.pop();
  if (count === 0) stack.push(fallback);
  return max(count, 1);
}

function filterByRange(stack: List<f64>): f64 {
  const high = stack.pop();
  const low = stack.pop();
  const count = <u32>stack.pop();
  const start = stack.length - count;
  stack.length = start;
  for (let i = start; i < start + count; i++)
    if (stack.items[i] >= low && stack.items[i] <= high) stack.push(stack.items[i]);
  return <f64>(stack.length - start);
}
