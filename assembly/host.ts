// What the core asks of the JavaScript that instantiates it.

/** Throws, which unwinds the call. The instance may be half-updated, so the host replaces it. */
export declare function outOfMemory(): void;

/**
 * Stems one word as written. Puts up to two folded stems at `out`, each a length byte and then UTF-8, and returns
 * their number. `out` has room for 512 bytes. Must not call back into the core's tokenizer.
 */
export declare function stemWord(language: u32, word: usize, byteLength: u32, out: usize): u32;
