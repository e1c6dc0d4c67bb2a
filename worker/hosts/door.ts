import type { Door } from '../../wire/door.js';
import { AppSearchError } from '../../wire/errors.js';
import { errorResponse, ResponseParcel } from '../../wire/messages/response.js';
import { Connection } from '../connection.js';
import { Engine } from '../engine.js';
import { memoryStorage } from '../storage/memory.js';
import type { Storage } from '../storage/storage.js';

/** An engine with one local caller. */
export function createDoor(
  openStorage: (path: string) => Promise<Storage>,
  sendEvent: (parcel: Uint8Array) => void,
): Door {
  let engine: Engine | undefined;
  let connection: Connection | undefined;
  return {
    async open(path) {
      try {
        engine = await Engine.start(path === undefined ? memoryStorage : await openStorage(path));
        connection = new Connection(engine, sendEvent);
        return ResponseParcel.encode({});
      } catch (error) {
        return errorResponse(error);
      }
    },
    call: (request) =>
      connection?.call(request) ?? errorResponse(new AppSearchError('UNAVAILABLE', 'The engine is closed')),
    async close() {
      const closing = engine;
      connection = engine = undefined;
      await closing?.close();
    },
  };
}
