import type { Receipt } from '../storage/records.js';

/** A transport that resends keeps no more writes than this in flight. */
const RECEIPTS_PER_WRITER = 8;
const MAX_WRITERS = 64;

/** The answers to the latest named writes of the latest writers. */
export class Receipts {
  private readonly byWriter = new Map<string, Receipt[]>();

  get all(): Receipt[] {
    return [...this.byWriter.values()].flat();
  }

  find({ writer, number }: Receipt['id']): Uint8Array | undefined {
    return this.byWriter
      .get(writer)
      ?.find(({ id }) => id.number === number)
      ?.response.slice();
  }

  add({ id, response }: Receipt): void {
    const earlier = this.byWriter.get(id.writer) ?? [];
    // Deleting first moves the writer to the end, so the first is always the one that has been quiet longest.
    this.byWriter.delete(id.writer);
    this.byWriter.set(id.writer, [...earlier.slice(1 - RECEIPTS_PER_WRITER), { id, response: response.slice() }]);
    const [oldest] = this.byWriter.keys();
    if (this.byWriter.size > MAX_WRITERS) this.byWriter.delete(oldest);
  }
}
