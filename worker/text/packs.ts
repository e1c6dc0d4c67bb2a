// The packs of this thread, and how it gets more. wire/packs.ts says what they are.
import { sharedByCopies } from '../../wire/copies.js';
import { HAN_PACK, type PackSource } from '../../wire/packs.js';

/** By name. A pack's script adds itself, whether the engine runs it or the program imports it. */
export const packs = sharedByCopies('packs', () => new Map<string, unknown>());

let install = (_name: string): Promise<void> => Promise.reject('this entry loads no script');

export function usePackSource(source: PackSource, runScript: (script: string) => unknown): void {
  install = async (name) => {
    const text = await source(name);
    if (name === HAN_PACK) packs.set(name, text);
    else await runScript(text);
  };
}

/** Rejects with an error or a reason. A pack that takes too long is kept if it comes after all. */
export function loadPack(name: string, patienceMs: number): Promise<void> {
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<void>((resolve, reject) => {
    timer = setTimeout(reject, patienceMs, 'it takes too long');
    install(name).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}
