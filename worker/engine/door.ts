import type { Door } from '../../wire/door.js';
import { AppSearchError } from '../../wire/errors.js';
import { errorResponse, ResponseParcel } from '../../wire/messages/response.js';
import { memoryStorage } from '../storage/memory.js';
import type { Storage } from '../storage/storage.js';
import { Connection } from './connection.js';
import { Engine } from './engine.js';

/** An engine with one local caller. */
export function createDoor(
  openStorage: (path: string) => Promise<Storage>,
  sendEvent: (parcel: Uint8Array) => void,
): Door {
  let engine: Engine | undefined;
  let connection: Connection | undefined;
  let opening: Promise<Uint8Array> | undefined;
  let refusal: unknown = new AppSearchError('UNAVAILABLE', 'The engine is closed');

  async function open(path: string | undefined): Promise<Uint8Array> {
    try {
      engine = await Engine.start(path === undefined ? memoryStorage : await openStorage(path));
      connection = new Connection(engine, sendEvent);
      return ResponseParcel.encode({});
    } catch (error) {
      refusal = error;
      return errorResponse(error);
    }
  }

  const answer: Door['call'] = (request) => connection?.call(request) ?? errorResponse(refusal);
  return {
    open(path) {
      opening = open(path);
      return opening;
    },
    call: (request) => (connection || !opening ? answer(request) : opening.then(() => answer(request))),
    async close() {
      await opening;
      const closing = engine;
      connection = engine = undefined;
      await closing?.close();
    },
  };
}
