// Time and the end of the process, for code that runs inside a program that may have faked its timers.
/// <reference lib="es2024.sharedmemory" />
import { MessageChannel } from 'node:worker_threads';

type Cancel = () => void;

/** A `setTimeout` that no test framework replaces. It does not keep Node running. */
export function after(millis: number, run: () => void): Cancel {
  const isCancelled = new Int32Array(new SharedArrayBuffer(4));
  Promise.resolve(Atomics.waitAsync(isCancelled, 0, 0, millis).value).then(() => isCancelled[0] || run());
  return () => {
    isCancelled[0] = 1;
    Atomics.notify(isCancelled, 0);
  };
}

export async function sleep(millis: number): Promise<void> {
  const keepsNodeRunning = new MessageChannel().port1.on('message', () => {});
  await new Promise<void>((resolve) => after(millis, resolve));
  keepsNodeRunning.close();
}

const cleanUps = new Set<() => void>();

function cleanUpAll(): void {
  for (const cleanUp of cleanUps) cleanUp();
}

/** Does not run after a signal, nor in a worker that is stopped from outside. One listener serves all. */
export function atExit(cleanUp: () => void): Cancel {
  if (cleanUps.size === 0) process.on('exit', cleanUpAll);
  cleanUps.add(cleanUp);
  return () => {
    if (cleanUps.delete(cleanUp) && cleanUps.size === 0) process.off('exit', cleanUpAll);
  };
}
