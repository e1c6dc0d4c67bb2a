import type { Door } from '../../wire/door.js';
import { createDoor } from '../engine/door.js';
import { memoryStorage } from '../storage/memory.js';

/** For runtimes that have no files, whose callers give no path. */
export function createMemoryDoor(sendEvent: (parcel: Uint8Array) => void): Door {
  return createDoor(async () => memoryStorage, sendEvent);
}
