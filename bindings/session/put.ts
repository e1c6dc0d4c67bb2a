import { AppSearchError, describe, invalidArgument } from '../../wire/errors.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import { BatchEncoder, idOf } from '../documents/encode.js';
import { type BatchResult, Outcomes } from './batch-result.js';
import type { Channel, Send } from './channel.js';

/** A few milliseconds of work on either thread: the longest that the caller or a search has to wait. */
export const PART_BYTES = 128 << 10;

/** How much of an iterator is taken when `put` is called. It may be endless, or larger than the memory. */
const MAX_TAKEN_BYTES = 64 << 20;

interface Part {
  ids: string[];
  /** Lasts until the next part is encoded. */
  batch: Uint8Array;
  isLast: boolean;
}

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
    const { done, value: part } = source.next();
    if (done) return taken;
    taken.push({ ...part, batch: part.batch.slice() });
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

function* encodeParts(documents: Iterable<unknown>, outcomes: Outcomes): Generator<Part> {
  const writer = spareWriter ?? new ParcelWriter();
  spareWriter = undefined;
  let encoder = new BatchEncoder(writer);
  let isSmall = true;
  for (const document of documents) {
    if (encoder.byteLength >= PART_BYTES) {
      isSmall = false;
      yield { ids: encoder.ids, batch: encoder.finish(), isLast: false };
      encoder = new BatchEncoder(writer);
    }
    const error = encoder.add(document);
    if (error) outcomes.failures.set(idOf(document), error);
  }
  yield { ids: encoder.ids, batch: encoder.finish(), isLast: true };
  if (isSmall && writer.length < PART_BYTES) spareWriter = writer;
}

/** A part is encoded while the engine has the one before, but sent only once that is stored: a failure leaves no gap. */
async function sendParts(parts: Iterable<Part>, outcomes: Outcomes, send: Send, hold: () => void): Promise<void> {
  let storing: Promise<void> | undefined;
  try {
    for (const { ids, batch, isLast } of parts) {
      if (!isLast) hold();
      if (storing) await storing;
      const part = isLast ? storing && 'last' : 'more';
      storing = send({ put: { batch, part } }).then(({ failures }) => outcomes.record(ids, failures));
    }
    await storing;
  } catch (error) {
    // The caller's iterator may have thrown while a part was on its way.
    await storing?.catch(() => {});
    const { successCount } = outcomes;
    if (successCount === 0 || !(error instanceof AppSearchError)) throw error;
    throw new AppSearchError(error.code, `${error.message} (${successCount} documents of this put were stored)`);
  }
}
