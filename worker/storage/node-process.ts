// Time and the end of the process, for code that runs inside a program that may have faked its timers.
import { MessageChannel } from 'node:worker_threads';
import { after, type Cancel } from '../../wire/node-timer.js';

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
