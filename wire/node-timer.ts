/// <reference lib="es2024.sharedmemory" />

export type Cancel = () => void;

/** A `setTimeout` that no test framework replaces. It does not keep Node running. */
export function after(millis: number, run: () => void): Cancel {
  const isCancelled = new Int32Array(new SharedArrayBuffer(4));
  Promise.resolve(Atomics.waitAsync(isCancelled, 0, 0, millis).value).then(() => isCancelled[0] || run());
  return () => {
    isCancelled[0] = 1;
    Atomics.notify(isCancelled, 0);
  };
}
