// Holds one request back until the tick ends, so that more can join it. Any other request, of whichever session, sends it
// first: calls keep their order.

let waiting: (() => void) | undefined;

export function sendSoon<T>(send: () => Promise<T>): Promise<T> {
  sendWaiting();
  return new Promise((resolve) => {
    waiting = () => resolve(send());
    // Unlike `queueMicrotask`, this is never faked by a test.
    Promise.resolve().then(sendWaiting);
  });
}

export function sendWaiting(): void {
  const send = waiting;
  waiting = undefined;
  send?.();
}
