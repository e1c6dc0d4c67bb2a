// What the core asks of the JavaScript that instantiates it.

/** Throws, which unwinds the call. The instance may be half-updated, so the worker replaces it. */
export declare function outOfMemory(): void;

/**
 * Stems one word as written, or with `SPELLING` for a language respells it. Puts up to three terms at `out`, each a
 * length byte and then UTF-8, and returns their number. `out` has room for 512 bytes. It may call the functions of text.ts.
 */
export declare function stemWord(language: u32, word: usize, byteLength: u32, out: usize): u32;

/** Negative if the first of two strings of the columns comes first in the locale, and otherwise positive. */
export declare function collate(locale: u32, a: u32, b: u32): i32;

/** Appends bytes to the image that is being saved. */
export declare function writeImage(source: usize, byteLength: u32): void;
/** Reads the next bytes of the image that is being loaded, or throws if it ends before them. */
export declare function readImage(target: usize, byteLength: u32): void;
/** Throws. */
export declare function imageIsDamaged(): void;

// JavaScript's own functions: their tables would add a tenth to the module.
export declare function log(x: f64): f64;
export declare function pow(x: f64, y: f64): f64;
export declare function sin(x: f64): f64;
export declare function cos(x: f64): f64;
export declare function tan(x: f64): f64;
