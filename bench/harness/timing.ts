// Clocks and statistics.

export type Awaitable<Value> = Value | Promise<Value>;

export async function timed<Value>(work: () => Awaitable<Value>): Promise<{ ms: number; value: Value }> {
  const start = performance.now();
  const value = await work();
  return { ms: performance.now() - start, value };
}

/** One measurement over several rounds. */
export interface Figure {
  /** The median. */
  value: number;
  /** Half the distance from the lowest round to the highest, as a share of the median. Undefined after one round. */
  spread?: number;
  /** Whether the engine got only a sample of the queries. */
  isRough?: boolean;
}

/** Undefined if there were no rounds, or if they lack the value. */
export function figureOf<Round>(
  rounds: Round[] | undefined,
  pick: (round: Round) => number | undefined,
): Figure | undefined {
  const values = rounds?.flatMap((round) => pick(round) ?? []) ?? [];
  if (values.length === 0) return undefined;
  const value = percentile(values, 0.5);
  if (values.length === 1) return { value };
  return { value, spread: (Math.max(...values) - Math.min(...values)) / 2 / Math.abs(value) };
}

export function percentile(values: number[], fraction: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.max(0, Math.ceil(sorted.length * fraction) - 1)];
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Not a number if any value is missing. */
export function geometricMean(values: number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** Not a number if either is missing, as when its engine was left out of the run. */
export function ratio(dividend: Figure | number | undefined, divisor: Figure | number | undefined): number {
  const numberOf = (side: typeof dividend = Number.NaN) => (typeof side === 'number' ? side : side.value);
  return numberOf(dividend) / numberOf(divisor);
}
