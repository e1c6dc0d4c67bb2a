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
  close(): Promise<void>;
}

export type EventListener = (eventParcel: Uint8Array) => void;

export interface EngineOptions {
  /** Canonical. Omitted: in memory. */
  path?: string;
  thread: 'worker' | 'inline';
}
