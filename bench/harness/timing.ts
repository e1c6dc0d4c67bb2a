// The one timing method, used for every engine.

/** Of a pass that is cut short. */
const LEAST_CALLS = 5;

export type Awaitable<Value> = Value | Promise<Value>;

export interface Pass<Answer> {
  micros: number;
  answers: Answer[];
  isCut: boolean;
}

export interface Latencies<Answer> {
  latencies: number[];
  answers: Answer[];
}

export async function timed<Value>(work: () => Awaitable<Value>): Promise<{ ms: number; value: Value }> {
  const start = performance.now();
  const value = await work();
  return { ms: performance.now() - start, value };
}

/**
 * Passes over `inputs`, one call at a time, until `budgetMs` is spent. Gives the mean microseconds of the best pass,
 * and the answers of the first. `limitMs` cuts the first pass short, which is then the only one.
 */
export async function bestPass<Input, Answer>(
  inputs: Input[],
  call: (input: Input) => Awaitable<Answer>,
  { budgetMs, limitMs = Number.POSITIVE_INFINITY }: { budgetMs: number; limitMs?: number },
): Promise<Pass<Answer>> {
  const start = performance.now();
  const answers: Answer[] = [];
  for (const input of inputs) {
    answers.push(await call(input));
    if (answers.length >= LEAST_CALLS && performance.now() - start > limitMs) break;
  }
  let bestMs = performance.now() - start;
  const isCut = answers.length < inputs.length;
  // The first pass also pays for whatever an engine builds lazily, so only a very slow one is the last.
  const deadline = bestMs < 4 * budgetMs ? Math.max(start + budgetMs, performance.now() + 1) : 0;
  while (!isCut && performance.now() < deadline) {
    const passStart = performance.now();
    for (const input of inputs) await call(input);
    bestMs = Math.min(bestMs, performance.now() - passStart);
  }
  return { micros: (bestMs * 1000) / answers.length, answers, isCut };
}

/** Like `bestPass`, but gives the microseconds of each call of the best pass. */
export async function bestLatencies<Input, Answer>(
  inputs: Input[],
  call: (input: Input) => Awaitable<Answer>,
  { budgetMs }: { budgetMs: number },
): Promise<Latencies<Answer>> {
  const start = performance.now();
  let best: Latencies<Answer> | undefined;
  do {
    const pass: Latencies<Answer> = { latencies: [], answers: [] };
    for (const input of inputs) {
      const { ms, value } = await timed(() => call(input));
      pass.latencies.push(ms * 1000);
      pass.answers.push(value);
    }
    if (!best || mean(pass.latencies) < mean(best.latencies)) best = pass;
  } while (performance.now() - start < budgetMs);
  return best;
}

/** For work that must start cold: the fastest of up to five attempts, or fewer once `coldBudgetMs` is spent. */
export async function bestAttempt<Result extends { ms: number }>(
  attempt: (turn: { isFirst: boolean }) => Promise<Result>,
  { coldBudgetMs }: { coldBudgetMs: number },
): Promise<Result> {
  let best = await attempt({ isFirst: true });
  for (let count = 1, spentMs = best.ms; count < 5 && spentMs < coldBudgetMs; count++) {
    const { ms } = await attempt({ isFirst: false });
    best = { ...best, ms: Math.min(best.ms, ms) };
    spentMs += ms;
  }
  return best;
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
