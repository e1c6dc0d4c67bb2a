import type { Door } from '../../wire/door.js';
import { createDoor } from '../engine/door.js';
import { openNodeStorage } from '../storage/node.js';
import { readOnlyNodeStorage } from '../storage/node-read-only.js';

export function createNodeDoor(sendEvent: (parcel: Uint8Array) => void): Door {
  return createDoor(
    async (path, isReadOnly) => (isReadOnly ? readOnlyNodeStorage(path) : openNodeStorage(path)),
    sendEvent,
  );
}
