// The second pass, which writes the records that the first one chose.
import type { AppSearchSession, DocumentInit, GenericDocument } from '../../bindings/index.js';
import { allDocuments } from '../database.js';
import { at, type Place } from '../errors.js';
import type { Input } from '../input/entries.js';
import type { Sources } from '../input/sources.js';
import { withProgress } from '../output/progress.js';
import { type Types, toDocument } from '../schema/convert.js';
import { type Inspection, keyOf } from './inspect.js';

/** Of input. The next batch is read while the engine indexes this one. */
const BATCH_BYTES = 1 << 20;

/** Returns a message for each record that the engine refused. */
export function store(
  session: AppSearchSession,
  input: Input,
  { chosen }: Inspection,
  types: Types,
): Promise<string[]> {
  const refusals: string[] = [];
  const put = async (batch: Map<DocumentInit, Place>): Promise<void> => {
    const { failures } = await session.put([...batch.keys()]);
    for (const [{ id }, place] of batch) {
      const failure = failures.get(id);
      if (failure) refusals.push(at(place, failure.message));
    }
  };
  return withProgress('Indexing', input.byteCount, async (advance) => {
    let batch = new Map<DocumentInit, Place>();
    let batchBytes = 0;
    let position = 0;
    let writing = Promise.resolve();
    const onRead = (bytes: number): void => {
      batchBytes += bytes;
      advance(bytes);
    };
    for await (const entry of input.entries(onRead)) {
      const place = 'metadata' in entry && chosen.get(keyOf(entry.metadata));
      if (place && place.position === position) batch.set(toDocument(entry, types), place);
      position++;
      if (batchBytes < BATCH_BYTES) continue;
      await writing;
      writing = put(batch);
      // A failure is met at the next `await writing`, and must not count as unhandled until then.
      writing.catch(() => {});
      batch = new Map();
      batchBytes = 0;
    }
    await writing;
    await put(batch);
    return refusals;
  });
}

/**
 * Removes what an earlier run made from this input and this run did not: numbered rows past the end of a file, and
 * pages that have left a folder. With `isPruning`, all else too. Returns how many.
 */
export async function removeStale(
  session: AppSearchSession,
  sources: Sources,
  { chosen }: Inspection,
  isPruning: boolean,
): Promise<number> {
  const names = new Set(sources.files.map(({ name }) => name));
  const isStale = ({ id, properties }: GenericDocument): boolean => {
    const numbered = /^(.*)#\d+$/s.exec(id);
    if (numbered && names.has(numbered[1])) return true;
    return Object.keys(properties).sort().join() === 'text,title' && sources.isGone(id);
  };
  const stale = new Map<string, string[]>();
  for await (const document of allDocuments(session)) {
    if (chosen.has(keyOf(document)) || !(isPruning || isStale(document))) continue;
    const ids = stale.get(document.namespace) ?? [];
    ids.push(document.id);
    stale.set(document.namespace, ids);
  }
  let count = 0;
  for (const [namespace, ids] of stale) count += (await session.remove({ namespace, ids })).successes.size;
  return count;
}
