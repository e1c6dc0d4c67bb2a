/** The longest that upkeep keeps other requests, or an inline caller's own events, waiting. */
const SLICE_MS = 4;

/**
 * Cloudflare's workerd, known by its `WebSocketPair`, drops a request's tasks once it has its response. Upkeep that
 * waited for one would hold up every later write.
 */
const canYield = typeof MessageChannel === 'function' && !('WebSocketPair' in globalThis);

let sliceStart = 0;
let pausedCount = 0;

/** A message is the one way to a new task that browsers do not delay and that tests do not fake. */
function nextTask(): Promise<unknown> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

/** Call between the steps of long work: it lets waiting tasks run once a slice is used up. */
export async function pause(): Promise<void> {
  // A test's clock may also jump back.
  if (!canYield || Math.abs(performance.now() - sliceStart) < SLICE_MS) return;
  pausedCount++;
  await nextTask();
  pausedCount--;
  sliceStart = performance.now();
}

/** Whether any long work is waiting for its next slice. */
export function isWorkPaused(): boolean {
  return pausedCount > 0;
}
