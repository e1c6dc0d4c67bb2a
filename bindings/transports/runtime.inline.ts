// What differs between runtimes, for those that start no worker and load no script: service workers, extensions and
// edge servers. The build of `fondant-search/inline` puts this file in the place of runtime.ts.
import { createMemoryDoor } from '../../worker/entry/memory-door.js';
import { noFiles } from './browser/no-files.js';
import { directEngine } from './direct.js';
import type { EngineOptions, EventListener, Transport } from './transport.js';

export function canonicalPath(): string {
  throw noFiles('This entry of the package works in memory only');
}

export function download(url: URL): Promise<Response | Uint8Array> {
  return fetch(url.href);
}

export function startEngine(_: EngineOptions, onEvent: EventListener): Promise<Transport> {
  return directEngine(createMemoryDoor(onEvent)).open(undefined);
}
