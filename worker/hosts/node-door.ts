import type { Door } from '../../wire/door.js';
import { openNodeStorage } from '../storage/node.js';
import { createDoor } from './door.js';

export function createNodeDoor(sendEvent: (parcel: Uint8Array) => void): Door {
  return createDoor(openNodeStorage, sendEvent);
}
