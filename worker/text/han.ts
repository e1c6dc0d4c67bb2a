// Simplified and traditional Chinese characters, for typed text.
import { HAN_PACK } from '../../wire/packs.js';
import { loadPack, packs } from './packs.js';

const HAN = /\p{sc=Han}/u;
/** A search is of use without the table, so it waits briefly, and after a failure the next ones do not wait at all. */
const PATIENCE_MS = 5000;
const REST_MS = 30_000;

let variants: Map<string, string[]> | undefined;
let restsUntil = -Infinity;

/** The other characters that meet this one, which is one code point. None until the table is loaded. */
export function hanVariants(character: string): readonly string[] {
  if (packs.has(HAN_PACK)) variants ??= unpack(packs.get(HAN_PACK) as string);
  return variants?.get(character) ?? [];
}

/** Undefined if the text has nothing to wait for. Never rejects. */
export function loadHanVariants(text: string | undefined): Promise<void> | undefined {
  if (!text || packs.has(HAN_PACK) || !HAN.test(text) || performance.now() < restsUntil) return undefined;
  return loadPack(HAN_PACK, PATIENCE_MS).catch(() => {
    restsUntil = performance.now() + REST_MS;
  });
}

function unpack(groups: string): Map<string, string[]> {
  const others = new Map<string, string[]>();
  for (const group of groups.split(/\s/)) {
    for (const one of group) {
      const all = new Set([...(others.get(one) ?? []), ...group]);
      all.delete(one);
      others.set(one, [...all]);
    }
  }
  return others;
}
