import { AppSearchError, describe, invalidArgument } from '../../wire/errors.js';
import { ParcelWriter } from '../../wire/parcel/writer.js';
import { BatchEncoder, idOf } from '../documents/encode.js';
import { type BatchResult, Outcomes } from './batch-result.js';
import type { Send } from './channel.js';

/** A few milliseconds of work on either thread: the longest that the caller or a search has to wait. */
export const PART_BYTES = 128 << 10;
/** Enough to keep the engine busy while the next part is encoded. */
const PARTS_IN_FLIGHT = 3;

let spareWriter: ParcelWriter | undefined;

/** Encodes one part while the engine indexes the ones before it. */
export async function putDocuments(
  documents: Iterable<unknown>,
  send: Send,
  hold: () => void,
): Promise<BatchResult<void>> {
  if (typeof documents !== 'object' || typeof documents?.[Symbol.iterator] !== 'function') {
    throw invalidArgument(`put takes an array or another iterable of documents, not ${describe(documents)}`);
  }
  const outcomes = new Outcomes();
  const inFlight: Promise<void>[] = [];
  const writer = spareWriter ?? new ParcelWriter();
  spareWriter = undefined;
  let encoder = new BatchEncoder(writer);
  let partCount = 0;
  let failure: AppSearchError | undefined;

  const sendPart = (part: 'more' | 'last' | undefined): void => {
    const { ids } = encoder;
    const stored = send({ put: { batch: encoder.finish(), part } }).then(
      ({ failures }) => outcomes.record(ids, failures),
      (error) => {
        failure ??= error;
      },
    );
    inFlight.push(stored);
  };

  try {
    // A copy, so that the caller may reuse its array while a long put is under way.
    for (const document of Array.isArray(documents) ? documents.slice() : documents) {
      if (encoder.byteLength >= PART_BYTES) {
        hold();
        sendPart('more');
        encoder = new BatchEncoder(writer);
        // The first parts run cold code and take longest, so fewer of them queue up.
        if (inFlight.length >= Math.min(PARTS_IN_FLIGHT, ++partCount / 2)) await inFlight.shift();
        if (failure) break;
      }
      const error = encoder.add(document);
      if (error) outcomes.failures.set(idOf(document), error);
    }
    if (!failure) sendPart(partCount > 0 ? 'last' : undefined);
    if (partCount === 0 && writer.length < PART_BYTES) spareWriter = writer;
  } finally {
    await Promise.all(inFlight);
  }
  if (!failure) return outcomes.toResult();
  const { successCount } = outcomes;
  if (successCount === 0) throw failure;
  throw new AppSearchError(failure.code, `${failure.message} (${successCount} documents of this put were stored)`);
}
