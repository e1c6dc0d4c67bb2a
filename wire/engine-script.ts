// The browser's engine is one script. It runs as a worker, or is imported by a thread that wants the engine inline.
import type { Door } from './door.js';
import type { PackSource } from './packs.js';

export interface BrowserDoor extends Door {
  /**
   * Resolves if the browser closes the files of the path that was opened last. Calls then fail instead of answering,
   * whether or not they took effect, until the door is opened again.
   */
  whenFilesAreLost(): Promise<void>;
}

/** A thread that imports the script first puts an empty slot on its global object under this key. */
export const INLINE_SLOT = Symbol.for('fondant-search.inline');

export interface InlineSlot {
  createDoor?: (sendEvent: (parcel: Uint8Array) => void) => BrowserDoor;
  usePacks?: (source: PackSource, runUrl: (url: string) => unknown) => void;
}

export type ScriptScope = typeof globalThis & { [INLINE_SLOT]?: InlineSlot };

/** A worker's first message. */
export interface Greeting {
  fondant: 'ready';
  /** A Web Lock that the worker holds for as long as it lives, since browsers have no event for a worker's end. */
  lifeLock?: string;
}
