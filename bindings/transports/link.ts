import { type ChangeEvent, EventParcel } from '../../wire/messages/response.js';
import type { EventListener, Transport } from './transport.js';

/** A transport shared by sessions, with the listeners that its events go to. */
export class Link {
  readonly transport: Transport;
  private readonly listeners: Set<(event: ChangeEvent) => void>;
  private users = 0;
  /** Set once the last user has left. */
  closing: Promise<void> | undefined;

  private constructor(transport: Transport, listeners: Set<(event: ChangeEvent) => void>) {
    this.transport = transport;
    this.listeners = listeners;
  }

  static async start(connect: (onEvent: EventListener) => Promise<Transport>): Promise<Link> {
    const listeners = new Set<(event: ChangeEvent) => void>();
    const transport = await connect((parcel) => {
      const event = EventParcel.decode(parcel);
      // Each in a task of its own: a listener that throws is reported as uncaught and disturbs nothing else.
      for (const listener of listeners) queueMicrotask(() => listeners.has(listener) && listener(event));
    });
    return new Link(transport, listeners);
  }

  retain(): this {
    this.users++;
    return this;
  }

  async release(): Promise<void> {
    if (--this.users > 0) return;
    this.closing = this.transport.close();
    await this.closing;
  }

  /** The engine describes changes only while someone listens. */
  listen(listener: (event: ChangeEvent) => void): () => void {
    if (this.listeners.add(listener).size === 1) this.subscribe(true);
    return () => {
      if (this.listeners.delete(listener) && this.listeners.size === 0) this.subscribe(false);
    };
  }

  private subscribe(observe: boolean): void {
    // A transport that reconnects subscribes again, and one that cannot fails the session's next call.
    this.transport.call({ observe }).catch(() => {});
  }
}
