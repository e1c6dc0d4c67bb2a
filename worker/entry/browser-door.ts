import type { Door } from '../../wire/door.js';
import { createDoor } from '../engine/door.js';
import { openOpfsStorage } from '../storage/opfs.js';
import { TabServer } from './tab-server.js';

export function createBrowserDoor(sendEvent: (parcel: Uint8Array) => void): Door {
  return createDoor(openOpfsStorage, sendEvent, TabServer.start);
}
