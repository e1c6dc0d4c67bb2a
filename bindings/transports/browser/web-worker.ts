import type { Greeting } from '../../../wire/engine-script.js';
import { AppSearchError } from '../../../wire/errors.js';
import { onLockFreed } from '../../../wire/protocols/locks.js';
import type { EventListener, LocalEngine, WorkerSource } from '../transport.js';
import { WorkerTransport } from '../worker.js';
import { cannotStart, embeddedScriptUrl } from './script.js';

/** Some other script would never greet. This leaves time to download the right one over a slow network. */
const GREETING_TIMEOUT_MS = 60_000;

export async function startWebWorker(source: WorkerSource | undefined, onEvent: EventListener): Promise<LocalEngine> {
  const script = source ?? (await embeddedScriptUrl());
  let worker: Worker | undefined;
  try {
    worker = typeof script === 'function' ? (script() as Worker) : new Worker(script, { name: 'fondant-search' });
    if (typeof worker?.addEventListener !== 'function') throw new Error('the function returned no Worker');
    return connect(worker, await greetingOf(worker), onEvent);
  } catch (cause) {
    worker?.terminate?.();
    throw cannotStart('worker-src', source === undefined, cause);
  }
}

function greetingOf(worker: Worker): Promise<Greeting> {
  const listening = new AbortController();
  const { signal } = listening;
  return new Promise<Greeting>((resolve, reject) => {
    const fail = (reason: string): void => reject(new Error(reason));
    const timer = setTimeout(fail, GREETING_TIMEOUT_MS, 'its worker does not answer');
    signal.addEventListener('abort', () => clearTimeout(timer));
    worker.addEventListener('error', ({ message }) => fail(message || 'its worker was blocked or not found'), {
      signal,
    });
    worker.addEventListener('message', ({ data }) => data?.fondant === 'ready' && resolve(data), { signal });
  }).finally(() => listening.abort());
}

function connect(worker: Worker, { lifeLock }: Greeting, onEvent: EventListener): LocalEngine {
  const watching = new AbortController();
  const terminate = async (): Promise<void> => {
    watching.abort();
    worker.terminate();
  };
  const death = new Promise<string>((resolve) => {
    worker.addEventListener('error', ({ message }) => resolve(`failed: ${message}`));
    if (lifeLock) onLockFreed(lifeLock, watching.signal, () => resolve('has ended'));
  }).then((reason) => {
    terminate();
    return new AppSearchError('UNAVAILABLE', `The search worker ${reason}`);
  });
  return new WorkerTransport({ endpoint: worker, onDeath: (listener) => death.then(listener), terminate }, onEvent);
}
