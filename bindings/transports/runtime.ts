// What differs between runtimes, for Node. The browser build replaces this file with runtime.browser.ts.
import { mkdirSync, realpathSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { AppSearchError, messageOf, quote } from '../../wire/errors.js';
import { noDatabase } from '../../wire/folders.js';
import { nodeEndpoint } from '../../wire/node-endpoint.js';
import { isOutOfSpace } from '../../wire/node-errors.js';
import { startInline } from './inline.js';
import { startNodeWorker } from './node-worker.js';
import { isUsedByAnotherRelease } from './shared-links.js';
import type { EngineOptions, EventListener, Transport } from './transport.js';
import { WorkerTransport } from './worker.js';

/** One spelling for each directory, which is made if it is missing and will be written. */
export function canonicalPath(path: string, isReadOnly = false): string {
  try {
    if (!isReadOnly) mkdirSync(path, { recursive: true });
    return realpathSync.native(path);
  } catch (error) {
    if (isReadOnly && (error as NodeJS.ErrnoException).code === 'ENOENT') throw noDatabase(quote(path));
    const code = isOutOfSpace(error) ? 'OUT_OF_SPACE' : 'IO_ERROR';
    throw new AppSearchError(code, `Cannot use ${quote(path)} as a directory: ${messageOf(error)}`, { cause: error });
  }
}

export function download(url: URL): Promise<Response | Uint8Array> {
  return url.protocol === 'file:' ? readFile(fileURLToPath(url.href)) : fetch(url.href);
}

export async function startEngine(options: EngineOptions, onEvent: EventListener): Promise<Transport> {
  const { path, isReadOnly, thread } = options;
  if (path !== undefined && !isReadOnly && (await isUsedByAnotherRelease(path))) {
    const problem = `${quote(path)} is in use by another release of fondant-search in this program`;
    throw new AppSearchError('UNAVAILABLE', `${problem}. Only copies of one release can share a path`);
  }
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
