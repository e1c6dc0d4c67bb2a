import { scheduler } from 'node:timers/promises';

/**
 * Calls back after a delay, unless the function that it returns is called first. It keeps no program running.
 * Unlike `setTimeout`, the scheduler is left alone by fake timers and by jsdom.
 */
export function afterDelay(delayMillis: number, run: () => void): () => void {
  const timer = new AbortController();
  const options = { signal: timer.signal, ref: false };
  scheduler.wait(delayMillis, options).then(run, () => {});
  return () => timer.abort();
}
