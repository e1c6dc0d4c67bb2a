import { setTimeout as sleep } from 'node:timers/promises';

/** In bytes. */
export interface Memory {
  /** This thread's JavaScript heap, every ArrayBuffer and all WebAssembly memory, used or not. */
  held: number;
  /** The whole process, with its workers and native code. */
  resident: number;
}

/** After garbage collection. */
export async function memoryInUse(): Promise<Memory> {
  if (!globalThis.gc) throw new Error('Measuring memory needs --expose-gc');
  // Buffers are released a little after the collection that finds them dead.
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await sleep(20);
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  return { held: heapUsed + external, resident: rss };
}

export async function memorySince(before: Memory): Promise<Memory> {
  const { held, resident } = await memoryInUse();
  return { held: held - before.held, resident: resident - before.resident };
}
