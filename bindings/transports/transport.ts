import type { OpenOptions } from '../../wire/door.js';
import type { AppSearchError } from '../../wire/errors.js';
import type { Request } from '../../wire/messages/request.js';

/** Carries parcels to one engine and back. */
export interface Transport {
  /**
   * Encodes the request before it returns, so the caller may reuse its buffers, and keeps requests in order.
   * Resolves with the response parcel. Never hangs: it rejects with an AppSearchError if the engine is gone.
   */
  call(request: Request): Promise<Uint8Array>;
  /** Whether the engine is gone for good, so that a new session must not share this transport. */
  readonly isBroken: boolean;
  /** Whether the engine knows its caller, and so sends only those events of other packages that are shared with it. */
  readonly isHosted?: boolean;
  close(): Promise<void>;
}

/** An engine that this thread has started, in a worker or inline. */
export interface LocalEngine extends Transport {
  /** Takes ownership of `path`, or works in memory without one. If it cannot, the engine ends. */
  open(path: string | undefined, options?: OpenOptions): Promise<Transport>;
  /** Like `call`, for a parcel that the caller keeps. */
  send(parcel: Uint8Array): Promise<Uint8Array>;
  /** Stops without flushing. */
  terminate(): Promise<void>;
  /** Calls back if the engine ends unasked. */
  onDeath(listener: (error: AppSearchError) => void): void;
  /** Only in browsers: see `BrowserDoor`. */
  whenFilesAreLost?(): Promise<void>;
}

/** The URL of the file `fondant-search/worker`, or a function that starts a new `Worker` from that file. */
export type WorkerSource = string | URL | (() => { terminate(): void });

export type EventListener = (eventParcel: Uint8Array) => void;

export interface EngineOptions {
  /** Canonical. Omitted: in memory. */
  path?: string;
  isReadOnly?: boolean;
  thread: 'worker' | 'inline';
  worker?: WorkerSource;
}
