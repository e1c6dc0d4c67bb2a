/** The longest that upkeep keeps other requests, or an inline caller's own events, waiting. */
const SLICE_MS = 4;

const { setImmediate } = globalThis;
let sliceStart = 0;

/** Timers would do, but browsers delay them. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    if (setImmediate) return void setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Call between the steps of long work: it lets waiting tasks run once a slice is used up. */
export async function pause(): Promise<void> {
  if (performance.now() - sliceStart < SLICE_MS) return;
  await nextTask();
  sliceStart = performance.now();
}
