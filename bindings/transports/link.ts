import { AppSearchError } from '../../wire/errors.js';
import { type ChangeEvent, EventParcel } from '../../wire/messages/response.js';
import type { EventListener, Transport } from './transport.js';

export type FailureListener = (error: AppSearchError) => void;

/** A transport shared by sessions, with the listeners that its events go to. */
export class Link {
  transport!: Transport;
  /** Set once the last user has left. */
  closing: Promise<void> | undefined;
  /** By session. */
  readonly failureListeners = new Map<number, FailureListener>();
  private readonly listeners = new Set<(event: ChangeEvent) => void>();
  private users = 0;
  private sessionCount = 0;

  static async start(connect: (onEvent: EventListener) => Promise<Transport>): Promise<Link> {
    const link = new Link();
    link.transport = await connect((parcel) => link.receive(EventParcel.decode(parcel)));
    return link;
  }

  newSessionNumber(): number {
    this.sessionCount = (this.sessionCount + 1) | 0;
    return this.sessionCount;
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

  private receive(event: ChangeEvent): void {
    const { failure } = event;
    const onFailure = failure && this.failureListeners.get(failure.session);
    if (onFailure) callSoon(() => onFailure(new AppSearchError(failure.code, failure.message)));
    if (failure) return;
    for (const listener of this.listeners) callSoon(() => this.listeners.has(listener) && listener(event));
  }

  private subscribe(observe: boolean): void {
    // A transport that reconnects subscribes again, and one that cannot fails the session's next call.
    this.transport.call({ observe }).catch(() => {});
  }
}

/** By a promise, which fake timers leave alone. What the callback throws is uncaught, and disturbs nothing else. */
function callSoon(callback: () => void): void {
  Promise.resolve()
    .then(callback)
    .catch((error) =>
      queueMicrotask(() => {
        throw error;
      }),
    );
}
