import { INLINE_SLOT, type InlineSlot, type ScriptScope } from '../../../wire/engine-script.js';
import { AppSearchError, invalidArgument } from '../../../wire/errors.js';
import { directEngine } from '../direct.js';
import { packText } from '../packs.js';
import type { EventListener, LocalEngine, WorkerSource } from '../transport.js';
import { cannotStart, embeddedScriptUrl } from './script.js';

const runUrl = (url: string): Promise<unknown> => import(/* webpackIgnore: true */ /* @vite-ignore */ url);

/** Runs the worker's script on this thread, so that no page needs a second copy of the engine. */
export async function startOnThisThread(
  source: WorkerSource | undefined,
  onEvent: EventListener,
): Promise<LocalEngine> {
  const door = (await importScript(source))(onEvent);
  return { ...directEngine(door), whenFilesAreLost: door.whenFilesAreLost };
}

async function importScript(source: WorkerSource | undefined): Promise<Required<InlineSlot>['createDoor']> {
  if (typeof source === 'function') throw invalidArgument('With thread "inline", worker must be a URL, not a function');
  // Service workers refuse `import()`, and edge servers, which have no location, load no scripts at all.
  if ('ServiceWorkerGlobalScope' in globalThis || !('location' in globalThis)) {
    const advice = 'Import from "fondant-search/inline", which has the engine built in';
    throw new AppSearchError('UNAVAILABLE', `The search engine cannot be loaded on demand here. ${advice}`);
  }
  const scope: ScriptScope = globalThis;
  scope[INLINE_SLOT] ??= {};
  const script = source ?? (await embeddedScriptUrl());
  try {
    // As `new Worker` would resolve it, and not relative to this module.
    const url = new URL(script, globalThis.document?.baseURI ?? location.href).href;
    await runUrl(url);
    const { createDoor, usePacks } = scope[INLINE_SLOT];
    if (!createDoor) throw new Error(`${url} is some other script`);
    usePacks?.(packText, runUrl);
    return createDoor;
  } catch (cause) {
    throw cannotStart('script-src', source === undefined, cause);
  }
}
