import type { Door } from '../../wire/door.js';
import { createDoor } from '../engine/door.js';
import type { Storage } from '../storage/storage.js';

/** Loaded on demand: Node's modules for files and locks would add a tenth to the start of an engine in memory. */
async function openStorage(path: string, isReadOnly?: boolean): Promise<Storage> {
  if (isReadOnly) return (await import('../storage/node-read-only.js')).readOnlyNodeStorage(path);
  return (await import('../storage/node.js')).openNodeStorage(path);
}

export function createNodeDoor(sendEvent: (parcel: Uint8Array) => void): Door {
  return createDoor(openStorage, sendEvent);
}
