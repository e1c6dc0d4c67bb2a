import type { Door } from '../../wire/door.js';
import { RequestParcel } from '../../wire/messages/request.js';
import { readResponse } from '../../wire/messages/response.js';
import type { LocalEngine } from './transport.js';

/** An engine on the calling thread. */
export function directEngine(door: Door): LocalEngine {
  return {
    isBroken: false,
    async open(path, options) {
      readResponse(await door.open(path, options));
      return this;
    },
    call: async (request) => door.call(RequestParcel.encode(request)),
    send: async (parcel) => door.call(parcel),
    close: door.close,
    terminate: door.close,
    onDeath() {},
  };
}
