// The browser's engine is one script. It runs as a worker, or is imported by a thread that wants the engine inline.
import type { Door } from './door.js';

/** A thread that imports the script first puts an empty slot on its global object under this key. */
export const INLINE_SLOT = Symbol.for('fondant-search.inline');

export interface InlineSlot {
  createDoor?: (sendEvent: (parcel: Uint8Array) => void) => Door;
}

export type ScriptScope = typeof globalThis & { [INLINE_SLOT]?: InlineSlot };

/** A worker's first message. */
export interface Greeting {
  fondant: 'ready';
  /** A Web Lock that the worker holds for as long as it lives, since browsers have no event for a worker's end. */
  lifeLock?: string;
}
