// Simplified and traditional Chinese characters, for typed text.
import table from './packs/han.generated.js';

const NONE: readonly string[] = [];

let variants: Map<string, string[]> | undefined;

/** The other characters that meet this one, which is one code point. */
export function hanVariants(character: string): readonly string[] {
  variants ??= unpack(table);
  return variants.get(character) ?? NONE;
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
