// A pack is a part of the engine that few programs need: one language's stemmer, or the table of Chinese characters.
// Bundlers see the chunks of a page but not those of its worker, so an engine asks the thread that started it.

/** The table's pack. Any other is named by its language's code. */
export const HAN_PACK = 'han';

/** Gives a language's script, or the table itself, which as plain text needs no leave of a content security policy. */
export type PackSource = (name: string) => Promise<string>;

/** A worker sends the name, beside comlink's messages, and gets it back with a text or a problem. */
export interface PackMessage {
  pack?: string;
  text?: string;
  problem?: string;
}
