// What differs between runtimes, for browsers. The build puts this file in the place of runtime.ts.
import { AppSearchError, invalidArgument, quote } from '../../wire/errors.js';
import { noFiles } from './browser/no-files.js';
import { startOnThisThread } from './browser/same-thread.js';
import { SharedTransport } from './browser/shared.js';
import { startWebWorker } from './browser/web-worker.js';
import type { EngineOptions, EventListener, LocalEngine, Transport } from './transport.js';

/** One spelling for each folder of the origin's file system. */
export function canonicalPath(path: string): string {
  if (/[\\\0]|\p{Surrogate}/u.test(path)) {
    throw invalidArgument(`The path ${quote(path)} has a backslash, a null character or half a surrogate pair`);
  }
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '' || name === '.') continue;
    if (name !== '..') names.push(name);
    else if (!names.pop()) throw invalidArgument(`The path ${quote(path)} leads out of the origin's file system`);
  }
  return `/${names.join('/')}`;
}

export function download(url: URL): Promise<Response | Uint8Array> {
  return fetch(url);
}

export async function startEngine(options: EngineOptions, onEvent: EventListener): Promise<Transport> {
  const { path, isReadOnly, thread, worker } = options;
  // A shared worker may have no way to start another worker.
  const isInline = thread === 'inline' || (typeof Worker === 'undefined' && typeof worker !== 'function');
  const start = (): Promise<LocalEngine> => (isInline ? startOnThisThread : startWebWorker)(worker, onEvent);
  if (path === undefined) return (await start()).open(path);
  checkFileSystem(thread);
  return isReadOnly ? (await start()).open(path, { isReadOnly }) : SharedTransport.open(path, start, onEvent);
}

function checkFileSystem(thread: EngineOptions['thread']): void {
  const isDedicatedWorker = 'DedicatedWorkerGlobalScope' in globalThis;
  if (typeof Worker === 'undefined' && !isDedicatedWorker) throw noFiles('No dedicated worker can be started here');
  if (!navigator.storage?.getDirectory || !navigator.locks) {
    const reason = isSecureContext ? 'this browser lacks them' : 'only https and localhost pages have them';
    const needs = '`path` needs the origin private file system (OPFS) and Web Locks';
    throw new AppSearchError('UNAVAILABLE', `${needs}, and ${reason}. Leave \`path\` out to work in memory`);
  }
  if (thread === 'inline' && !isDedicatedWorker) {
    const reason = 'browsers give synchronous file access to no other thread';
    throw invalidArgument(`thread "inline" with a path works only inside a dedicated worker: ${reason}`);
  }
}
