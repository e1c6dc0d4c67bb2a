import { AppSearchError } from '../../wire/errors.js';
import { errorResponse, ResponseParcel } from '../../wire/messages/response.js';
import type { TabDoor } from '../../wire/protocols/tabs.js';
import { Connection } from '../engine/connection.js';
import { Engine } from '../engine/engine.js';
import { memoryStorage } from '../storage/memory.js';
import { openOpfsStorage } from '../storage/opfs.js';
import { connectTab, TabServer } from './tab-server.js';

/** An engine with one local caller and, if it has a path, the other tabs. */
export function createBrowserDoor(sendEvent: (parcel: Uint8Array) => void): TabDoor {
  let engine: Engine | undefined;
  let connection: Connection | undefined;
  let host: TabServer | undefined;
  return {
    async open(path, ownTab) {
      try {
        engine = await Engine.start(path === undefined ? memoryStorage : await openOpfsStorage(path));
        connection = path === undefined ? new Connection(engine, sendEvent) : connectTab(engine, sendEvent);
        if (path !== undefined) host = await TabServer.start(engine, path, ownTab);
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
      await host?.close();
      await closing?.close();
    },
  };
}
