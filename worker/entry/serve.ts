import { type Endpoint, expose, transfer } from 'comlink';
import { type Door, TRANSFER_BYTES } from '../../wire/door.js';

function handOver(response: Uint8Array): Uint8Array {
  return response.length < TRANSFER_BYTES ? response : transfer(response, [response.buffer]);
}

/** Offers a door to the thread that started this worker. Events go as bare parcels, beside comlink's messages. */
export function serveDoor(endpoint: Endpoint, create: (sendEvent: (parcel: Uint8Array) => void) => Door): void {
  const door = create((parcel) => endpoint.postMessage(parcel));
  const call = (request: Uint8Array): Uint8Array | Promise<Uint8Array> => {
    const response = door.call(request);
    return response instanceof Promise ? response.then(handOver) : handOver(response);
  };
  expose({ ...door, call }, endpoint);
}
