// The engine's script in a browser. wire/engine-script.ts says how it is loaded.
import type { Endpoint } from 'comlink';
import { type Greeting, INLINE_SLOT, type ScriptScope } from '../../wire/engine-script.js';
import { holdLock, randomId } from '../../wire/protocols/locks.js';
import { createBrowserDoor } from './browser-door.js';
import { useBrowserPacks } from './browser-packs.js';
import { packsFrom, serveDoor } from './serve.js';

declare const importScripts: (url: string) => void;

const slot = (globalThis as ScriptScope)[INLINE_SLOT];
if (slot) {
  slot.createDoor = createBrowserDoor;
  slot.usePacks = useBrowserPacks;
} else {
  useBrowserPacks(packsFrom(globalThis as Endpoint), importScripts);
  serveDoor(globalThis as Endpoint, createBrowserDoor);
  const greet = (lifeLock?: string): void => postMessage({ fondant: 'ready', lifeLock } satisfies Greeting);
  const lifeLock = `fondant-search:worker:${randomId()}`;
  // Insecure and sandboxed origins have no locks, and can still work in memory.
  holdLock(lifeLock).then(
    () => greet(lifeLock),
    () => greet(),
  );
}
