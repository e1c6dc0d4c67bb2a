// Web Locks as signs of life: the browser frees a lock when its holder ends, however that happens.

/** Unlike `crypto.randomUUID`, this also works on insecure origins. */
export function randomId(): string {
  return crypto.getRandomValues(new BigUint64Array(2)).join('-');
}

/** Resolves once the lock is held. Aborting `signal` releases it, or leaves its queue and rejects. */
export function holdLock(name: string, signal?: AbortSignal): Promise<void> {
  return new Promise((granted, reject) => {
    const hold = (): Promise<unknown> =>
      new Promise((release) => {
        if (signal?.aborted) return release(reject(signal.reason));
        signal?.addEventListener('abort', release);
        granted();
      });
    navigator.locks.request(name, { signal }, hold).catch(reject);
  });
}

/** Calls back when the lock's holder has let go or is gone, unless `signal` is aborted first. */
export function onLockFreed(name: string, signal: AbortSignal, listener: () => void): void {
  navigator.locks.request(name, { mode: 'shared', signal }, listener).catch(() => {});
}
