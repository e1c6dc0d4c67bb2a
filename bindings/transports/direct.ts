import type { Door } from '../../wire/door.js';
import { type Request, RequestParcel } from '../../wire/messages/request.js';
import { readResponse } from '../../wire/messages/response.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import type { LocalEngine } from './transport.js';

const SLAB_BYTES = 16 << 10;
const FIELD_HEADER_BYTES = 8;
let slab: ParcelWriter | undefined;

/** Searches lie one after another in a shared buffer. One of its own would be a twentieth of a quick search's time. */
function encode(request: Request): Uint8Array {
  if (!request.search) return RequestParcel.encode(request);
  slab ??= new ParcelWriter(SLAB_BYTES);
  const start = slab.length;
  RequestParcel.write(slab, 1, request);
  const parcel = slab.view().subarray(start + FIELD_HEADER_BYTES);
  if (slab.length > SLAB_BYTES * 0.9) slab = undefined;
  return parcel;
}

/** An engine on the calling thread. */
export function directEngine(door: Door): LocalEngine {
  return {
    isBroken: false,
    async open(path, options) {
      readResponse(await door.open(path, options));
      return this;
    },
    call: async (request) => door.call(encode(request)),
    send: async (parcel) => door.call(parcel),
    close: door.close,
    terminate: door.close,
    onDeath() {},
  };
}
