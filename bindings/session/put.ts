import { describe, invalidArgument } from '../../wire/errors.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import { BatchEncoder, idOf } from '../documents/encode.js';
import { type BatchResult, Outcomes } from './batch-result.js';
import type { Channel } from './channel.js';
import { PARTS_IN_FLIGHT, type Part, sendParts } from './put-parts.js';

/** A few milliseconds of work on either thread: the longest that the caller or a search has to wait. */
export const PART_BYTES = 128 << 10;

/** How much of an iterator is taken when `put` is called. It may be endless, or larger than the memory. */
const MAX_TAKEN_BYTES = 64 << 20;

let spareWriter: ParcelWriter | undefined;

export async function putDocuments(documents: Iterable<unknown>, channel: Channel): Promise<BatchResult<void>> {
  if (typeof documents !== 'object' || typeof documents?.[Symbol.iterator] !== 'function') {
    throw invalidArgument(`put takes an array or another iterable of documents, not ${describe(documents)}`);
  }
  const outcomes = new Outcomes();
  // A collection's documents are encoded while the engine works. An iterator may hand out one object again and again.
  const parts = isCollection(documents)
    ? encodeParts(Array.from(documents), outcomes)
    : takeAhead(encodeParts(documents, outcomes));
  await channel.writeInSteps((send, hold) => sendParts(parts, outcomes, send, hold));
  return outcomes.toResult();
}

function isCollection(documents: Iterable<unknown>): boolean {
  const tag = (documents as Partial<Set<unknown>>)[Symbol.toStringTag];
  return Array.isArray(documents) || tag === 'Set' || /^(Array|Set|Map) Iterator$/.test(tag ?? '');
}

function takeAhead(source: Generator<Part>): Iterable<Part> {
  const taken: Part[] = [];
  for (let bytes = 0; bytes < MAX_TAKEN_BYTES; ) {
    const part: Part = source.next().value;
    taken.push({ ...part, batch: part.batch.slice() });
    if (part.isLast) return taken;
    bytes += part.batch.length;
  }
  return (function* () {
    try {
      while (taken.length > 0) yield taken.shift() as Part;
      yield* source;
    } finally {
      source.return(undefined);
    }
  })();
}

/** A part's bytes last until PARTS_IN_FLIGHT more have been encoded. */
function* encodeParts(documents: Iterable<unknown>, outcomes: Outcomes): Generator<Part> {
  const writers = [spareWriter ?? new ParcelWriter()];
  spareWriter = undefined;
  let encoder = new BatchEncoder(writers[0]);
  let count = 0;
  for (const document of documents) {
    if (encoder.byteLength >= PART_BYTES) {
      yield { ids: encoder.ids, batch: encoder.finish(), isLast: false };
      const next = ++count % (PARTS_IN_FLIGHT + 1);
      writers[next] ??= new ParcelWriter();
      encoder = new BatchEncoder(writers[next]);
    }
    const error = encoder.add(document);
    if (error) outcomes.failures.set(idOf(document), error);
  }
  yield { ids: encoder.ids, batch: encoder.finish(), isLast: true };
  if (count === 0 && writers[0].length < PART_BYTES) spareWriter = writers[0];
}
