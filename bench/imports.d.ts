// The types of the JavaScript that bench/ imports from the rest of the repository.

declare module '*/dist/node/index.js' {
  export * from 'fondant-search';
}

declare module '*/dist/node/platform.js' {
  export * from 'fondant-search/platform';
}

declare module '*/examples/wordnet/wordnet.js' {
  export function readWordNet(): {
    id: string;
    words: string;
    gloss: string;
    partOfSpeech: string;
    category: number;
    pointers: { symbol: string; id: string }[];
  }[];
}

declare module '*/scripts/freshness.js' {
  export function fingerprint(paths: string[]): string;
  export function isFresh(stamp: string, sources: string): boolean;
  export function markFresh(stamp: string, sources: string): void;
}

declare module '*/test/support/browser.js' {
  export const chromiumPath: string | undefined;
  export const HOW_TO_GET_CHROMIUM: string;
  export function launchChromium(): Promise<import('playwright-core').Browser>;
}

declare module '*/test/support/random.js' {
  export class Random {
    constructor(seed: number);
    next(): number;
    int(low: number, high: number): number;
    chance(probability: number): boolean;
    pick<Item>(items: readonly Item[]): Item;
    list<Item>(least: number, most: number, make: (index: number) => Item): Item[];
  }
}

declare module '*/test/kernels/harness.js' {
  export class Kernels {
    /** The functions of assembly/abi/kernels.ts. */
    exports: Record<string, (...values: number[]) => number>;
    place(array: ArrayBufferView): number;
    view<View>(type: new (buffer: ArrayBuffer, at: number, length: number) => View, at: number, length: number): View;
  }
}
