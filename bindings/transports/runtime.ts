// What differs between runtimes, for Node. The browser build replaces this file with runtime.browser.ts.
import { mkdirSync, realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { AppSearchError, messageOf, quote } from '../../wire/errors.js';
import { nodeEndpoint } from '../../wire/node-endpoint.js';
import { startInline } from './inline.js';
import { startNodeWorker } from './node-worker.js';
import type { EngineOptions, EventListener, Transport } from './transport.js';
import { WorkerTransport } from './worker.js';

/** One spelling for each directory, which is made if it is missing and will be written. */
export function canonicalPath(path: string, isReadOnly = false): string {
  try {
    if (!isReadOnly) mkdirSync(path, { recursive: true });
    return realpathSync.native(path);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code === 'ENOSPC' ? 'OUT_OF_SPACE' : 'IO_ERROR';
    throw new AppSearchError(code, `Cannot use ${quote(path)} as a directory: ${messageOf(error)}`, { cause: error });
  }
}

export function download(url: URL): Promise<Response | Uint8Array> {
  return url.protocol === 'file:' ? readFile(url) : fetch(url);
}

export async function startEngine(options: EngineOptions, onEvent: EventListener): Promise<Transport> {
  const { path, isReadOnly, thread } = options;
  if (thread === 'inline') return startInline(options, onEvent);
  const worker = await startNodeWorker();
  const died = (reason: string): AppSearchError => new AppSearchError('UNAVAILABLE', `The search worker ${reason}`);
  const transport = new WorkerTransport(
    {
      endpoint: nodeEndpoint(worker),
      onDeath(listener) {
        worker.on('error', (error) => listener(died(`failed: ${messageOf(error)}`)));
        worker.on('exit', (code) => listener(died(`ended with code ${code}`)));
      },
      keepAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
      terminate: async () => void (await worker.terminate()),
    },
    onEvent,
  );
  if (path !== undefined) return transport.open(path, { isReadOnly });
  // With no directory to be refused, the first request can be made ready while the worker starts. It reports a failure.
  transport.open(path).catch(() => {});
  return transport;
}
