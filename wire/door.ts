export interface OpenOptions {
  /** Reads the path without owning it or writing to it. */
  isReadOnly?: boolean;
  /** In a browser: the tab that calls this engine directly. The engine serves the others on their channels. */
  ownTab?: string;
}

/** All that an engine offers. Results are response parcels, errors included, so no method throws. */
export interface Door {
  /** Takes ownership of `path`, or works in memory without one. */
  open(path: string | undefined, options?: OpenOptions): Promise<Uint8Array>;
  /** May follow `open` at once: it waits for the outcome, and shares its failure. */
  call(request: Uint8Array): Uint8Array | Promise<Uint8Array>;
  /** Waits for pending calls, then lets go of the files. */
  close(): Promise<void>;
}

/** Below this, copying a parcel to another thread is cheaper than handing its buffer over. */
export const TRANSFER_BYTES = 4096;
