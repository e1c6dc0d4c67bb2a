// Lets a command put things in order after Ctrl-C.
import { setImmediate } from 'node:timers/promises';
import { tell } from './output/terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** If `work` is interrupted, tells its `outcome` and lets the signal end the process. A second signal does so at once. */
export async function interruptibly(
  work: (signal: AbortSignal) => Promise<void>,
  outcome: () => string,
): Promise<void> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, interrupt);
  };
  const interrupt = (name: NodeJS.Signals): void => {
    received = name;
    stopListening();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!received) throw error;
  } finally {
    stopListening();
  }
  if (!received) return;
  tell(`Interrupted. ${outcome()}`);
  process.kill(process.pid, received);
}

/** A signal is heard only between turns of the event loop. */
export async function throwIfInterrupted(signal: AbortSignal): Promise<void> {
  await setImmediate();
  signal.throwIfAborted();
}
