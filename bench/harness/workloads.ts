// The engine's side of `race` in rounds.ts. It runs in the engine's process, or in its browser.
import { type Awaitable, mean, percentile } from './timing.js';

/** Calls that are timed one at a time. */
export type Workload<Answer> = (() => Awaitable<Answer>)[];

export interface Prepared<Answer, Note = undefined> {
  /** Undefined for one that the engine lacks. */
  workloads: (Workload<Answer> | undefined)[];
  /** What the set-up found out besides. */
  note?: Note;
}

/** The microseconds of a call, and the first answer to each. */
export interface Pass<Answer> {
  mean: number;
  median: number;
  p99: number;
  answers: Answer[];
}

interface Turn {
  index: number;
  ms: number;
}

let workloads: (Workload<unknown> | undefined)[] = [];

export function workload<Input, Answer>(inputs: Input[], call: (input: Input) => Awaitable<Answer>): Workload<Answer> {
  return inputs.map((input) => () => call(input));
}

/** Goes through all the calls, and again until `leastMs` is spent. Every call counts. */
export async function pass<Answer>(calls: Workload<Answer>, leastMs = 0): Promise<Pass<Answer>> {
  const micros: number[] = [];
  const answers: Answer[] = [];
  const end = performance.now() + leastMs;
  do {
    for (const call of calls) {
      const start = performance.now();
      const answer = await call();
      micros.push((performance.now() - start) * 1000);
      // A copy, since a snippet can be a view that keeps its whole document alive, and a search box drops its old screens.
      if (answers.length < calls.length) answers.push(structuredClone(answer));
    }
  } while (performance.now() < end);
  return { mean: mean(micros), median: percentile(micros, 0.5), p99: percentile(micros, 0.99), answers };
}

/** Calls a race's `setUp`, and tells which workloads the engine has. */
export async function prepare({
  module,
  name,
  input,
}: {
  module: string;
  name: string;
  input: unknown;
}): Promise<{ has: boolean[]; note: unknown }> {
  const prepared: Prepared<unknown, unknown> = await (await import(module))[name](input);
  ({ workloads } = prepared);
  // Otherwise an idle process would collect the garbage of its indexing during another's turn.
  globalThis.gc?.();
  return { has: workloads.map(Boolean), note: prepared.note };
}

export async function warmUp({ index, ms }: Turn): Promise<void> {
  const calls = workloads[index] ?? [];
  // The first call may build something lazily, and should not use up the time.
  await calls[0]();
  for (let at = 0, end = performance.now() + ms; performance.now() < end; at++) await calls[at % calls.length]();
}

export function time({ index, ms }: Turn): Promise<Pass<unknown>> {
  return pass(workloads[index] ?? [], ms);
}
