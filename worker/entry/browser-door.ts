import type { BrowserDoor } from '../../wire/engine-script.js';
import { createDoor } from '../engine/door.js';
import { openOpfsStorage } from '../storage/opfs.js';
import { readOnlyOpfsStorage } from '../storage/opfs-read-only.js';
import { reopenableDoor } from './reopenable-door.js';
import { TabServer } from './tab-server.js';

export function createBrowserDoor(sendEvent: (parcel: Uint8Array) => void): BrowserDoor {
  return reopenableDoor((term) =>
    createDoor(
      (path, isReadOnly) => (isReadOnly ? readOnlyOpfsStorage(path) : openOpfsStorage(path, term)),
      sendEvent,
      TabServer.start.bind(null, term.signal),
    ),
  );
}
