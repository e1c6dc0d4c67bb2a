import { type Endpoint, expose, transfer } from 'comlink';
import { type Door, TRANSFER_BYTES } from '../../wire/door.js';
import type { PackMessage, PackSource } from '../../wire/packs.js';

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

/** Asks the thread that started this worker. */
export function packsFrom(endpoint: Endpoint): PackSource {
  return (name) =>
    new Promise((resolve, reject) => {
      const listener = (event: Event): void => {
        const { pack, text, problem } = (event as MessageEvent<PackMessage>).data;
        if (pack !== name) return;
        endpoint.removeEventListener('message', listener);
        if (text === undefined) reject(problem);
        else resolve(text);
      };
      endpoint.addEventListener('message', listener);
      endpoint.postMessage({ pack: name } satisfies PackMessage);
    });
}
