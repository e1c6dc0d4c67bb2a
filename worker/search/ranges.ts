import type { PlanBuilder, PlanNode } from '../core/plan.js';
import type { Comparator } from '../query/syntax.js';

const MIN_LONG = -(2n ** 63n);
const MAX_LONG = 2n ** 63n - 1n;

/** Makes a range node match the documents that have a value for which `value comparator literal` holds. */
export function addComparison(
  builder: PlanBuilder,
  node: PlanNode,
  column: number,
  type: 'long' | 'double',
  comparator: Comparator,
  literal: string,
): void {
  const hasLow = comparator[0] !== '<';
  const hasHigh = comparator[0] !== '>';
  const isInclusive = comparator.endsWith('=');
  // A literal too large for a double is still above every finite value, and below infinity.
  const value = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(literal)));
  if (type === 'double') {
    builder.addDoubleRange(node, column, hasLow ? value : -Infinity, hasHigh ? value : Infinity, isInclusive);
    return;
  }
  const isWhole = /^-?\d+$/.test(literal);
  const floor = BigInt(isWhole ? literal : Math.floor(value));
  const ceiling = BigInt(isWhole ? literal : Math.ceil(value));
  const low = !hasLow ? MIN_LONG : isInclusive ? ceiling : floor + 1n;
  const high = !hasHigh ? MAX_LONG : isInclusive ? floor : ceiling - 1n;
  if (low > high || low > MAX_LONG || high < MIN_LONG) return;
  builder.addLongRange(node, column, low < MIN_LONG ? MIN_LONG : low, high > MAX_LONG ? MAX_LONG : high);
}
