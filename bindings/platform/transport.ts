import { AppSearchError, invalidArgument } from '../../wire/errors.js';
import { isWrite, type Request, RequestParcel } from '../../wire/messages/request.js';
import { after } from '../../wire/node-timer.js';
import { MAX_REQUEST_BYTES } from '../../wire/protocols/platform.js';
import type { EventListener, Transport } from '../transports/transport.js';
import { type Credentials, HostConnection } from './host-connection.js';

/** How often a session that only observes looks for a host that went away. */
const RETRY_MS = 200;

/** Reaches a host through one connection after another. A write that loses its connection is never sent again. */
export class SocketTransport implements Transport {
  readonly isBroken = false;
  readonly isHosted = true;
  private readonly credentials: Credentials;
  private readonly onEvent: EventListener;
  private connection: HostConnection | undefined;
  private isObserving = false;
  private isClosed = false;
  private cancelRetry: (() => void) | undefined;

  constructor(credentials: Credentials, onEvent: EventListener) {
    this.credentials = credentials;
    this.onEvent = onEvent;
  }

  async call(request: Request): Promise<Uint8Array> {
    if (this.isClosed) throw closed();
    const parcel = RequestParcel.encode(request);
    if (parcel.length > MAX_REQUEST_BYTES) {
      throw invalidArgument(`The request has ${parcel.length} bytes, and a host's limit is ${MAX_REQUEST_BYTES}`);
    }
    const earlier = this.connection;
    const connection = this.connect();
    this.isObserving = request.observe ?? this.isObserving;
    if (connection !== earlier || isWrite(request) || request.stage) return connection.call(parcel);
    // The host may have gone and come back before this thread noticed, so a harmless call gets one new connection.
    return connection.call(parcel).catch((error: AppSearchError) => {
      if (this.isClosed || error.code !== 'UNAVAILABLE') throw error;
      return this.connect().call(parcel);
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.cancelRetry?.();
    this.connection?.end(closed());
  }

  private connect(): HostConnection {
    if (this.connection && !this.connection.failure) return this.connection;
    this.cancelRetry?.();
    this.connection = new HostConnection(this.credentials, this.onEvent, () => this.retryLater());
    // If this fails the connection has ended, and the next one subscribes.
    if (this.isObserving) this.connection.call(RequestParcel.encode({ observe: true })).catch(() => {});
    return this.connection;
  }

  private retryLater(): void {
    if (this.isClosed || !this.isObserving) return;
    this.cancelRetry = after(RETRY_MS, () => this.isObserving && this.connect());
  }
}

function closed(): AppSearchError {
  return new AppSearchError('UNAVAILABLE', 'The session is closed');
}
