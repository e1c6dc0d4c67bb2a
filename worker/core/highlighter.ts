import { OFFSETS_PER_MATCH } from '../../wire/page.js';
import { type Handle, MatchLayout, NOT_FOUND } from './abi.generated.js';
import type { Wasm } from './wasm.js';

/** Finds a run's matches in its results: for each document its fields, and for each field its values in order. */
export class Highlighter {
  private readonly wasm: Wasm;
  private readonly highlighter: Handle<'Highlighter'>;

  constructor(wasm: Wasm, highlighter: Handle<'Highlighter'>) {
    this.wasm = wasm;
    this.highlighter = highlighter;
  }

  /** Whether the field has matches left in the values that have not been read. */
  get wantsValue(): boolean {
    return this.wasm.exports.wantsValue(this.highlighter) === 1;
  }

  /** Of the matches in the value that was read last, the one in its field's best passage. */
  get bestMatch(): number | undefined {
    const index = this.wasm.exports.bestMatchOf(this.highlighter);
    return index === NOT_FOUND ? undefined : index;
  }

  /** Returns whether it has any match. */
  beginDocument(doc: number): boolean {
    return this.wasm.exports.highlightDocument(this.highlighter, doc) === 1;
  }

  /** `limit` matches are wanted, over all its values: the first ones, unless the best passage lies further on. */
  beginField(field: number, limit: number): void {
    this.wasm.exports.highlightField(this.highlighter, field, limit);
  }

  /** The offsets of the value's matches, as a page has them. */
  readValue(text: Uint8Array): Float64Array {
    const { wasm, highlighter } = this;
    const count = wasm.exports.highlightValue(highlighter, wasm.putInput(text), text.length);
    const offsets = new Float64Array(count * OFFSETS_PER_MATCH);
    const { words } = wasm;
    for (let at = 0, match = wasm.exports.matchesOf(highlighter); at < offsets.length; match += MatchLayout.SIZE) {
      offsets[at++] = words[(match + MatchLayout.start) >>> 2];
      offsets[at++] = words[(match + MatchLayout.end) >>> 2];
      offsets[at++] = words[(match + MatchLayout.submatchEnd) >>> 2];
      offsets[at++] = words[(match + MatchLayout.snippetStart) >>> 2];
      offsets[at++] = words[(match + MatchLayout.snippetEnd) >>> 2];
    }
    return offsets;
  }
}
