import type { Door } from '../../wire/door.js';
import { createDoor } from '../engine/door.js';
import { openNodeStorage } from '../storage/node.js';

export function createNodeDoor(sendEvent: (parcel: Uint8Array) => void): Door {
  return createDoor((path) => openNodeStorage(path), sendEvent);
}
