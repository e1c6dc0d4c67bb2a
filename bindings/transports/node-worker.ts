// Starts a Node worker. The engine is a string, so that it survives the bundling of an app. A thread takes tens of
// milliseconds to boot, and meanwhile this one loads and compiles that string for it.
import { Script } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { AppSearchError, messageOf } from '../../wire/errors.js';

interface Program {
  source: string;
  cachedData: Uint8Array;
}

const BOOT = `require('node:worker_threads').parentPort.once('message', ({ source, cachedData }) => {
  new (require('node:vm').Script)(source, { cachedData, filename: 'fondant-worker.js' }).runInThisContext()(require);
});`;

let program: Program | undefined;

async function compile(): Promise<Program> {
  const source = `(function (require) {${(await import('fondant:worker-source')).default}\n})`;
  return { source, cachedData: new Script(source).createCachedData() };
}

/** The caller must listen for the worker's errors as soon as this resolves. */
export async function startNodeWorker(): Promise<Worker> {
  // Inherited flags can break an eval worker.
  const worker = new Worker(BOOT, { eval: true, execArgv: [] });
  const failed = new Promise<never>((_, reject) => {
    worker.once('error', reject);
    worker.once('exit', (code) => reject(new Error(`it ended with code ${code}`)));
  });
  try {
    program = await Promise.race([failed, program ?? compile()]);
  } catch (cause) {
    await worker.terminate();
    throw new AppSearchError('UNAVAILABLE', `The search worker could not start: ${messageOf(cause)}`, { cause });
  }
  worker.postMessage(program);
  return worker;
}
