// The engine's side of `race` in rounds.ts. It runs in the engine's process, or in its browser.
import { type Awaitable, mean, percentile } from './timing.js';

/** Calls that are timed one at a time. */
export type Workload<Answer> = (() => Awaitable<Answer>)[];

/** Undefined for one that the engine lacks. */
export type Workloads<Answer> = (Workload<Answer> | undefined)[];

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

let prepared: Workloads<unknown> = [];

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
      if (answers.length < calls.length) answers.push(answer);
    }
  } while (performance.now() < end);
  return { mean: mean(micros), median: percentile(micros, 0.5), p99: percentile(micros, 0.99), answers };
}

/** Returns the number of workloads. */
export async function prepare({ module, name, input }: { module: string; name: string; input: unknown }) {
  prepared = await (await import(module))[name](input);
  // Otherwise an idle process would collect the garbage of its indexing during another's turn.
  globalThis.gc?.();
  return prepared.length;
}

/** Returns whether the engine has the workload. */
export async function warmUp({ index, ms }: Turn): Promise<boolean> {
  const calls = prepared[index];
  if (!calls) return false;
  // The first call may build something lazily, and should not use up the time.
  await calls[0]();
  for (let at = 0, end = performance.now() + ms; performance.now() < end; at++) await calls[at % calls.length]();
  return true;
}

export function time({ index, ms }: Turn): Promise<Pass<unknown>> {
  return pass(prepared[index] ?? [], ms);
}
