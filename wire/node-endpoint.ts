import type { Endpoint } from 'comlink';

interface NodePort {
  postMessage(message: unknown, transfer?: ArrayBuffer[]): void;
  on(type: 'message', listener: (data: unknown) => void): unknown;
}

/** A Node worker or port as comlink expects it. Comlink's own adapter has no types. */
export function nodeEndpoint(port: NodePort): Endpoint {
  const listeners = new Set<(event: Event) => void>();
  port.on('message', (data) => {
    for (const listener of listeners) listener({ data } as MessageEvent);
  });
  return {
    postMessage: (message, transfer) => port.postMessage(message, transfer as ArrayBuffer[]),
    addEventListener: (_, listener) => listeners.add(listener as (event: Event) => void),
    removeEventListener: (_, listener) => listeners.delete(listener as (event: Event) => void),
  };
}
