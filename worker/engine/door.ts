import type { Door, OpenOptions } from '../../wire/door.js';
import { AppSearchError } from '../../wire/errors.js';
import { errorResponse, ResponseParcel } from '../../wire/messages/response.js';
import { memoryStorage } from '../storage/memory.js';
import type { Storage } from '../storage/storage.js';
import { Connection } from './connection.js';
import { Engine } from './engine.js';

/** Offers an engine that owns `path` to further callers, beside the one that `own` serves. */
export type Share = (engine: Engine, own: Connection, path: string, ownTab?: string) => Promise<Sharing>;

interface Sharing {
  close(): Promise<void>;
}

/** An engine with one local caller. */
export function createDoor(
  openStorage: (path: string, isReadOnly: boolean) => Promise<Storage>,
  sendEvent: (parcel: Uint8Array) => void,
  share?: Share,
): Door {
  let engine: Engine | undefined;
  let connection: Connection | undefined;
  let sharing: Sharing | undefined;
  let opening: Promise<Uint8Array> | undefined;
  let refusal: unknown = new AppSearchError('UNAVAILABLE', 'The engine is closed');

  async function open(path: string | undefined, { isReadOnly = false, ownTab }: OpenOptions): Promise<Uint8Array> {
    try {
      engine = await Engine.start(path === undefined ? memoryStorage : await openStorage(path, isReadOnly));
      connection = new Connection(engine, sendEvent);
      if (path !== undefined && !isReadOnly) sharing = await share?.(engine, connection, path, ownTab);
      return ResponseParcel.encode({});
    } catch (error) {
      refusal = error;
      return errorResponse(error);
    }
  }

  const answer: Door['call'] = (request) => connection?.call(request) ?? errorResponse(refusal);
  return {
    open(path, options = {}) {
      opening = open(path, options);
      return opening;
    },
    call: (request) => (connection || !opening ? answer(request) : opening.then(() => answer(request))),
    async close() {
      await opening;
      const closing = engine;
      connection = engine = undefined;
      await sharing?.close();
      await closing?.close();
    },
  };
}
