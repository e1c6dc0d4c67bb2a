import type { Door } from '../../wire/door.js';
import { openOpfsStorage } from '../storage/opfs.js';
import { createDoor } from './door.js';

export function createBrowserDoor(sendEvent: (parcel: Uint8Array) => void): Door {
  return createDoor(openOpfsStorage, sendEvent);
}
