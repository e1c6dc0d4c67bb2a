import { setTimeout as sleep } from 'node:timers/promises';

/**
 * After garbage collection. `held` is this thread's JavaScript heap plus `external`, which counts every ArrayBuffer
 * and all WebAssembly memory, used or not. `resident` is the whole process, with its workers and native code.
 */
export async function memoryInUse() {
  // Buffers are released a little after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await sleep(20);
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  return { held: heapUsed + external, resident: rss };
}

export async function memorySince(before) {
  const { held, resident } = await memoryInUse();
  return { held: held - before.held, resident: resident - before.resident };
}
