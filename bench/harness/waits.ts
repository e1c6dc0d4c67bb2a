import { setTimeout as sleep } from 'node:timers/promises';

/** Between the answer to one call and the next call. */
const INTERVAL_MS = 10;

/**
 * Keeps making a call until `work` has ended, and gives the milliseconds that each took. They count from when the call
 * was due, so a blocked caller shows too.
 */
export async function waitsDuring(work: Promise<unknown>, call: () => Promise<unknown>): Promise<number[]> {
  let isOver = false;
  const end = () => {
    isOver = true;
  };
  work.then(end, end);
  const waits: number[] = [];
  for (let due = performance.now(); ; ) {
    await call();
    waits.push(performance.now() - due);
    if (isOver) return waits;
    due = performance.now() + INTERVAL_MS;
    await sleep(INTERVAL_MS);
  }
}

/** Starts `work` in a later task, so that the calls of `waitsDuring` are under way when it blocks their thread. */
export async function soon<Value>(work: () => Promise<Value>): Promise<Value> {
  await sleep(INTERVAL_MS / 2);
  return work();
}
